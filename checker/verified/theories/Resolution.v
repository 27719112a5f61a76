(** Reduction, and Q-, QU- and long-distance resolution. A cube is treated as its negation, which is
    a clause of the other player.

    Fix a strategy. A clause is *valid* if in each play one of its literals is true and *counts*.
    Of a merged variable only one literal counts, and which one is known before it is played. *)

From Verified Require Import Basics Tables Games Rounds Prefix.

Section Resolution.
  Variable L : levels.

  Fixpoint last_existential (c : clause) (k : int) : int :=
    match c with
    | [] => k
    | l :: rest => let j :=
      level L (var_of l) in last_existential rest (if universal_level L j then k else larger k j)
    end.

  Definition reduce (c : clause) : clause :=
    let k := last_existential c zero in filter (fun l => negb (below k (level L (var_of l)))) c.

  (** The premise holds the pivot, and the running clause its negation. Where reduction has taken
      one of the two away, that side is kept as it is. *)
  Definition resolve (running : litset) (pivot : lit) (premise : clause) : option litset :=
    if negb (mem_neg pivot running) then Some running
    else if negb (contains pivot premise) then Some (set_of premise)
    else
      let k := level L (var_of pivot) in
      let merges j := below k j && universal_level L j && negb (universal_level L k) in
      let fits x := negb (mem_neg x running) || equal x pivot || merges (level L (var_of x)) in
      require negb (mem pivot running) && negb (contains (neg pivot) premise) &&
              forallb fits premise in
      Some (clear (var_of pivot) (add_all premise running)).

  Inductive link := Resolve (premise : int) (pivot : lit) | Reduce.

  Fixpoint follow (known : table (option clause)) (links : list link) (running : litset) :
    option litset :=
    match links with
    | [] => Some running
    | Reduce :: rest => follow known rest (set_of (reduce (members running)))
    | Resolve n pivot :: rest =>
      let? premise := get None known n in let? running := resolve running pivot premise in
      follow known rest running
    end.

  Definition chain (known : table (option clause)) (first : int) (links : list link)
    (stated : clause) : bool :=
    match (let? c := get None known first in follow known links (set_of c)) with
    | Some running => let s := set_of stated in forallb (fun l => mem l s) (members running)
    | None => false
    end.

  Variable s : assignment -> assignment.
  Hypothesis S : strategy (rounds (rank L) (owner L)) s.

  Record counting (C : lit -> Prop) (counts : assignment -> lit -> Prop) : Prop := {
    within : forall a l, counts a l -> C l;
    one_sided : forall a l, counts a l -> ~ counts a (neg l);
    foreseen : forall a b l, agree (rank L) (rank L (var_of l)) a b -> counts a l -> counts b l;
    some_true : forall a, exists l, counts a l /\ value (s a) l = true }.

  Definition holds_up (C : lit -> Prop) : Prop := exists counts, counting C counts.
  Definition valid (c : clause) : Prop := holds_up (fun l => In l c).
  Definition valid_set (c : litset) : Prop := holds_up (fun l => mem l c = true).

  Lemma weakening (C D : lit -> Prop) : (forall l, C l -> D l) -> holds_up C -> holds_up D.
  Proof. intros H (counts & []). exists counts. split; eauto. Qed.

  Theorem leaf_valid (C : lit -> Prop) : (forall l, C l -> ~ C (neg l)) ->
    (forall a, exists l, C l /\ value (s a) l = true) -> holds_up C.
  Proof. intros. exists (fun _ => C). split; auto. Qed.

  Theorem empty_invalid : ~ valid [].
  Proof. intros (counts & C). destruct (some_true _ _ C (fun _ => false)) as (l & []%C & _). Qed.

  Lemma last_existential_spec c : forall k, nat_of k <= nat_of (last_existential c k) /\
    forall l, In l c -> owner L (var_of l) = false ->
      rank L (var_of l) <= nat_of (last_existential c k).
  Proof.
    induction c as [|x c IH]; intro k; cbn; [easy|]. fold (owner L (var_of x)).
    destruct (IH (if owner L (var_of x) then k else larger k (level L (var_of x)))) as [Le All].
    destruct (owner L (var_of x)) eqn:U; rewrite ?larger_spec in Le; (split; [lia|]);
      intros l [<-|] ?; auto; [congruence|].
    unfold rank. lia.
  Qed.

  (** The universal player can repeat a play up to the last existential, and then make each literal
      that counts false. *)
  Theorem reduction_valid c : valid c -> valid (reduce c).
  Proof.
    intros (counts & C). unfold reduce. pose proof (proj2 (last_existential_spec c zero)) as Last.
    set (k := last_existential c zero) in *.
    exists (fun a l => counts a l /\ rank L (var_of l) <= nat_of k). split.
    - intros a l [Hin%C Le]. apply filter_In. split; auto. unfold rank in Le.
      destruct (below_spec k (level L (var_of l))); auto. lia.
    - intros a l [H _] [H' _]. now apply (one_sided _ _ C) in H.
    - intros a b l Same []. split; auto. now apply (foreseen _ _ C a).
    - intro a.
      destruct (play_exists (rank L) (fun x v => if rank L v <=? nat_of k then a v
        else decide (counts x (Neg v)))) as (b & Spoils).
      { intros v x y Same. destruct (_ <=? _); auto. apply decide_iff. split; apply C;
          auto using agree_sym. }
      assert (Same : agree (rank L) (1 + nat_of k) b a).
      { intros v ?. rewrite Spoils. destruct (Nat.leb_spec (rank L v) (nat_of k)); auto. lia. }
      destruct (some_true _ _ C b) as (l & Counts & Sat).
      destruct (le_lt_dec (rank L (var_of l)) (nat_of k)) as [Le|Late].
      + exists l. repeat split; auto.
        * apply (foreseen _ _ C b); auto. revert Same. apply agree_less. lia.
        * rewrite <- Sat. symmetry. apply value_same, (plays_agree _ _ _ _ _ _ S Same). lia.
      + exfalso. specialize (Last l (within _ _ C _ _ Counts)).
        destruct (owner L (var_of l)) eqn:U; [|intuition lia].
        rewrite (value_keeps _ _ _ _ S U) in Sat. apply Nat.leb_gt in Late.
        pose proof (one_sided _ _ C _ _ Counts).
        destruct l as [v|v]; cbn in *; rewrite Spoils, Late in Sat;
          now destruct (decide_spec (counts b (Neg v))).
  Qed.

  (** Behind the pivot, only the literals of the side whose pivot literal is false go on counting.
      *)
  Theorem resolution_valid (A B : lit -> Prop) pivot : holds_up A -> holds_up B -> ~ A pivot ->
    ~ B (neg pivot) ->
    (forall x, B x -> A (neg x) -> x = pivot \/ rank L (var_of pivot) < rank L (var_of x)) ->
    holds_up (fun x => var_of x <> var_of pivot /\ (A x \/ B x)).
  Proof.
    intros (left & CA) (right & CB) NA NB Clashes.
    exists (fun a x => var_of x <> var_of pivot /\
      if rank L (var_of pivot) <? rank L (var_of x) then if value (s a) pivot then left a x
        else right a x
      else left a x \/ right a x). split.
    - intros a x [N H]. split; auto. pose proof (within _ _ CA a x). pose proof (within _ _ CB a x).
      destruct (_ <? _), (value (s a) pivot); tauto.
    - intros a x [N H] [_ H']. rewrite var_of_neg in H'.
      pose proof (one_sided _ _ CA a x). pose proof (one_sided _ _ CB a x).
      destruct (Nat.ltb_spec (rank L (var_of pivot)) (rank L (var_of x)));
        [destruct (value _ _); tauto|].
      destruct H as [H|H], H' as [H'|H']; try tauto.
      + apply CA in H. apply CB in H'.
        destruct (Clashes (neg x)) as [<-|E]; rewrite ?neg_neg, ?var_of_neg in *; auto. lia.
      + apply CB in H. apply CA in H'. destruct (Clashes x) as [->|]; auto. lia.
    - intros a b x Same [N H]. split; auto. pose proof (foreseen _ _ CA a b x Same).
      pose proof (foreseen _ _ CB a b x Same).
      destruct (Nat.ltb_spec (rank L (var_of pivot)) (rank L (var_of x))); [|tauto].
      rewrite <- (value_same (s a)) by now apply (plays_agree _ _ _ _ _ _ S Same).
      destruct (value _ _); auto.
    - intro a. destruct (value (s a) pivot) eqn:P;
        [destruct (some_true _ _ CA a) as (x & Counts & Sat) |
          destruct (some_true _ _ CB a) as (x & Counts & Sat)];
        exists x; (split; [split|]); auto; try (destruct (_ <? _); now auto).
      + apply CA in Counts. intros [->| ->]%same_var; auto. now rewrite value_neg, P in Sat.
      + apply CB in Counts. intros [->| ->]%same_var; auto. congruence.
  Qed.

  Lemma valid_as_set c : valid c -> valid_set (set_of c).
  Proof. apply weakening. intro. apply mem_set_of. Qed.

  Lemma valid_as_list c : valid_set c -> valid (members c).
  Proof. apply weakening. intro. apply In_members. Qed.

  Lemma resolve_valid running pivot premise result : resolve running pivot premise = Some result ->
    valid_set running -> valid premise -> valid_set result.
  Proof.
    unfold resolve. intros H A B. destruct (negb (mem_neg _ _)); [congruence|].
    destruct (negb (contains pivot _)); [injection H as <-; now apply valid_as_set|].
    passed H Checks. injection H as <-. apply andb_prop in Checks as [[NA NB]%andb_prop Clashes].
    eapply weakening; [|apply (resolution_valid _ _ pivot A B)].
    - intro x. cbn. rewrite mem_clear, mem_add_all. tauto.
    - now destruct (mem pivot running).
    - now destruct (contains_spec (neg pivot) premise).
    - intros x Hin%(forallb_In _ _ _ Clashes) Clash. rewrite mem_neg_spec, Clash in Hin.
      unfold rank.
      destruct (equal_spec x pivot), (below_spec (level L (var_of pivot)) (level L (var_of x)));
        now auto.
  Qed.

  Theorem chain_valid known first links stated :
    (forall n c, get None known n = Some c -> valid c) ->
    chain known first links stated = true -> valid stated.
  Proof.
    unfold chain. intros Known H. destruct (get None known first) as [c|] eqn:First; [|easy].
    apply Known, valid_as_set in First. revert First H. generalize (set_of c).
    induction links as [|[n pivot|] links IH]; cbn [follow]; intros running Valid H.
    - apply valid_as_list in Valid. revert Valid. apply weakening.
      intros l Hin%(forallb_In _ _ _ H). now apply mem_set_of.
    - destruct (get None known n) as [premise|] eqn:Found; [|easy].
      destruct (resolve running pivot premise) eqn:Resolved; [|easy]. eauto using resolve_valid.
    - eauto using valid_as_set, reduction_valid, valid_as_list.
  Qed.
End Resolution.
