(** The rewrites that follow hints: AT, QRAT and QRAT+, on a QBF or a DQBF, and plain reduction.

    Hints show that a clause holds in every play of a winning strategy. A QRAT test shows that of
    each outer resolvent, and the strategy is then repaired at the pivot. *)

From Verified Require Import Basics Tables Games Prefix Matrix.

Record hints := { first_hints : list int; groups : list (int * list int) }.

(** * Propagation. The trail holds the true literals. *)

Inductive outcome := Conflict | Open (trail : litset) | BadHint.

Section Propagation.
  Variables (p : prefix) (m : matrix).
  (** The universals that QRAT+ may reduce. For AT and QRAT there are none. *)
  Variable deep : var -> bool.

  Fixpoint falsify (c : clause) (trail : litset) : outcome :=
    match c with
    | [] => Open trail
    | l :: rest => if mem l trail then Conflict else falsify rest (add (neg l) trail)
    end.

  Definition use_hint (c : clause) (trail : litset) : outcome :=
    let open := filter (fun l => negb (mem_neg l trail)) c in
    let reduced := filter (fun l => deep (var_of l)) open in
    if consistent reduced then
      match filter (fun l => negb (deep (var_of l))) open with
      | [] => Conflict
      | unit :: others =>
        if forallb (equal unit) others &&
           forallb (fun l => negb (depends p (var_of l) (var_of unit))) reduced
        then Open (add unit trail)
        else if existsb (fun l => mem l trail) open then Open trail else BadHint
      end
    else BadHint.

  Fixpoint propagate (ns : list int) (so_far : outcome) : outcome :=
    match ns, so_far with
    | n :: rest, Open trail =>
      match lookup m n with Some c => propagate rest (use_hint c trail) | None => BadHint end
    | _, _ => so_far
    end.

  Definition refute (c : clause) (ns : list int) (trail : litset) : outcome :=
    propagate ns (falsify c trail).

  Definition outer_part (pivot : lit) (d : clause) : clause :=
    let is_outer := outer p (var_of pivot) in filter (fun l => is_outer (var_of l)) d.

  Definition test (c : clause) (pivot : option lit) (h : hints) : bool :=
    match refute c (first_hints h) nothing, pivot with
    | Conflict, _ => true
    | BadHint, _ | Open _, None => false
    | Open trail, Some l =>
      let group_of := fold_left (fun t '(n, ns) => store t n ns) (groups h) Leaf in
      let is_outer := outer p (var_of l) in
      forallb (fun '(n, d) =>
        existsb (fun x => mem x trail && is_outer (var_of x)) d ||
        match refute (outer_part l d) (find [] group_of n) trail with Conflict => true | _ =>
          false end)
        (having m (neg l))
    end.

  Variable s : assignment -> assignment.
  Hypothesis S : strategy (game_of p) s.
  Hypothesis Wins : forall a, models m (s a).
  Hypothesis deep_universal : forall u, deep u = true -> is_universal p u = true.

  (** Fix a move, but let the universal player choose the deep variables anew. *)
  Definition near (a b : assignment) : Prop := forall u, deep u = false -> a u = b u.
  Definition steady (v : var) : Prop := forall a b, near a b -> s a v = s b v.

  Definition forced (a : assignment) (result : outcome) : Prop :=
    match result with
    | Conflict => False
    | BadHint => True
    | Open trail => forall b l, near a b -> mem l trail = true -> value (s b) l = true
    end.

  Lemma falsify_sound a c : (forall l, In l c -> steady (var_of l)) -> ~ satisfies (s a) c ->
    forall trail, forced a (Open trail) -> forced a (falsify c trail).
  Proof.
    induction c as [|l c IH]; intros Steady Unsat trail Forced; auto. cbn [falsify].
    assert (Hl : value (s a) l = false) by (apply (unsatisfied _ _ _ Unsat); now left).
    destruct (mem l trail) eqn:M; [now rewrite (Forced a l) in Hl|]. apply IH.
    - auto with datatypes.
    - contradict Unsat. revert Unsat. apply satisfies_incl. auto with datatypes.
    - intros b x Near [->|]%mem_add; [|now apply Forced].
      rewrite value_neg, <- (value_same (s a)), Hl; auto. apply Steady; auto with datatypes.
  Qed.

  Lemma use_hint_sound a n c trail : lookup m n = Some c -> forced a (Open trail) ->
    forced a (use_hint c trail).
  Proof.
    intros Found Forced. unfold use_hint.
    set (open := filter _ c). set (reduced := filter (fun l => deep (var_of l)) open).
    set (kept := filter (fun l => negb _) open).
    destruct (consistent reduced) eqn:Consistent; [|easy].
    (* The universal player makes the reduced literals false, so one of the others is true. *)
    set (spoil (b : assignment) v :=
      if contains (Pos v) reduced then false else contains (Neg v) reduced || b v).
    assert (Untouched : forall b v, (forall l, In l reduced -> var_of l <> v) -> spoil b v = b v).
    { intros b v H. unfold spoil.
      destruct (contains_spec (Pos v) reduced) as [[]%H|],
        (contains_spec (Neg v) reduced) as [[]%H|]; auto. }
    assert (Shallow : forall b v, deep v = false -> spoil b v = b v).
    { intros b v D. apply Untouched. intros l [_ ?]%filter_In. congruence. }
    assert (Left : forall b, near a b -> exists l, In l kept /\ value (s (spoil b)) l = true).
    { intros b Near. destruct (Wins (spoil b) n c Found) as (l & Hin & Sat). exists l. split; auto.
      assert (Open : In l open).
      { apply filter_In. split; auto. rewrite mem_neg_spec. destruct (mem (neg l) trail) eqn:M;
          auto.
        apply (Forced (spoil b)) in M; [now rewrite value_neg, Sat in M|]. intros u D.
        rewrite Shallow; auto. }
      apply filter_In. split; auto. destruct (deep (var_of l)) eqn:D; auto.
      assert (R : In l reduced) by now apply filter_In.
      pose proof (consistent_spec _ _ Consistent R).
      rewrite (value_keeps _ _ _ _ S) in Sat by now apply deep_universal.
      destruct l as [v|v]; cbn in *; unfold spoil in Sat;
        destruct (contains_spec (Pos v) reduced), (contains_spec (Neg v) reduced); easy. }
    destruct kept as [|unit others] eqn:Kept; [now destruct (Left a) as (? & [] & _)|].
    destruct (_ && _) eqn:Unit; [|now destruct existsb]. apply andb_prop in Unit as [Equal Outer].
    intros b x Near [->|]%mem_add; [|now apply Forced]. destruct (Left b Near) as (l & Hin & Sat).
    assert (unit = l) as <-.
    { destruct Hin as [|Hin];
        auto.
      apply (forallb_In _ _ _ Equal) in Hin. now destruct (equal_spec unit l). }
    rewrite <- Kept in Hin. apply filter_In in Hin as [_ D%negb_true_iff].
    rewrite <- Sat. apply value_same. destruct (is_universal p (var_of unit)) eqn:U.
    - now rewrite !(keeps _ _ S), Shallow.
    - apply S; auto. intros u _ Seen. symmetry. apply Untouched. intros l R <-.
      apply (forallb_In _ _ _ Outer) in R. rewrite depends_spec in R. unfold depends_on in R.
      cbn in R, Seen. now rewrite U, Seen in R.
  Qed.

  Lemma refute_sound a c ns trail : (forall l, In l c -> steady (var_of l)) ->
    ~ satisfies (s a) c ->
    forced a (Open trail) -> forced a (refute c ns trail).
  Proof.
    intros Steady Unsat Forced. apply (falsify_sound a c) in Forced; auto. unfold refute.
    revert Forced. generalize (falsify c trail).
    induction ns as [|n ns IH]; intros [|t|] Forced; cbn [propagate]; auto.
    destruct (lookup m n) as [d|] eqn:Found; [|easy]. now apply IH, (use_hint_sound a n).
  Qed.

  (** Each clause with the pivot's negation has a true outer literal. *)
  Definition is_safe (pivot : lit) (play : assignment) : Prop :=
    forall n d, lookup m n = Some d -> In (neg pivot) d -> satisfies play (outer_part pivot d).

  Definition passes (c : clause) (pivot : option lit) : Prop :=
    forall a, satisfies (s a) c \/ exists l, pivot = Some l /\ is_safe l (s a).

  Lemma test_sound c pivot h : (forall l, In l c -> steady (var_of l)) ->
    (forall l v, pivot = Some l -> outer p (var_of l) v = true -> steady v) ->
    test c pivot h = true -> passes c pivot.
  Proof.
    intros Steady Steady_outer Test a. destruct (classic (satisfies (s a) c)) as [|Unsat]; auto.
    right.
    assert (Forced : forced a (refute c (first_hints h) nothing)).
    { apply refute_sound; auto. intros b l _. now rewrite mem_nothing. }
    unfold test in Test. destruct (refute c _ _) as [|trail|]; [easy| |easy].
    destruct pivot as [l|]; [|easy].
    exists l. split; auto. intros n d Found Hin.
    apply (forallb_In _ _ (n, d)) in Test; [|now apply In_having].
    apply orb_prop in Test as [Test|Test].
    - apply existsb_exists in Test as (x & ? & []%andb_prop). exists x.
      split; [now apply filter_In | now apply Forced].
    - apply NNPP. intro Unsafe. eapply (refute_sound a (outer_part l d)) in Forced; auto.
      + destruct (refute (outer_part l d) _ trail) eqn:E in Test; [|easy..].
        now rewrite E in Forced.
      + intros x []%filter_In. eauto.
  Qed.
End Propagation.

(** * The test, and if that fails the same with reduction: QRAT+ *)

Fixpoint depth (L : levels) (c : clause) (k : int) : int :=
  match c with [] => k | l :: rest => depth L rest (larger k (level L (var_of l))) end.

Lemma depth_spec L c : forall k,
  nat_of k <= nat_of (depth L c k) /\ forall l, In l c -> rank L (var_of l) <= nat_of (depth L c k).
Proof.
  induction c as [|x c IH]; intro k; cbn; [easy|].
  destruct (IH (larger k (level L (var_of x)))) as [Le All]. rewrite larger_spec in Le.
  split; [lia|]. intros l [<-|]; auto. unfold rank. lia.
Qed.

Definition redundant (p : prefix) (m : matrix) (c : clause) (pivot : option lit) (h : hints) :
  bool :=
  test p m (fun _ => false) c pivot h ||
  match p with
  | Sets _ _ => false
  | Levels L =>
    let k := depth L c match pivot with Some l => level L (var_of l) | None => zero end in
    test p m (fun u => owner L u && below k (level L u)) c pivot h
  end.

Theorem redundant_sound p m c pivot h s : strategy (game_of p) s -> (forall a, models m (s a)) ->
  redundant p m c pivot h = true -> passes p m s c pivot.
Proof.
  intros S Wins [Test|Test]%orb_prop.
  - assert (Steady : forall v, steady (fun _ => false) s v).
    { intros v a b Near. f_equal. extensionality u. auto. }
    revert Test. now apply test_sound.
  - destruct p as [L|]; [|easy]. cbv zeta in Test.
    set (start := match pivot with Some _ => _ | None => _ end) in Test.
    destruct (depth_spec L c start) as [Le All]. set (k := depth L c start) in *.
    assert (Steady : forall v, rank L v <= nat_of k ->
      steady (fun u => owner L u && below k (level L u)) s v).
    { intros v ? a b Near. rewrite game_of_levels in S. apply
        (Rounds.plays_agree _ _ _ (1 + nat_of k) _ _ S); [|lia].
      intros u ?. apply Near. unfold rank in *.
      destruct (below_spec k (level L u)); [lia | apply andb_false_r]. }
    revert Test. apply test_sound; auto.
    + now intros u []%andb_prop.
    + intros l v -> []%outer_levels. apply Steady. unfold rank, start in *. lia.
Qed.

Lemma is_safe_reads p m l x y : (forall v, outer p (var_of l) v = true -> x v = y v) ->
  is_safe p m l x -> is_safe p m l y.
Proof. intros Same Safe n d ? ?. apply (satisfies_same x); eauto. intros z []%filter_In. auto. Qed.

Lemma safe_to_set p m l x : is_safe p m l x -> models m x -> models m (make_true x l).
Proof.
  intros Safe Models n d Found. apply satisfies_make_true; eauto. intro Hin.
  destruct (Safe n d Found Hin) as (z & [? ?%outer_differs]%filter_In & ?). eauto.
Qed.

(** * Adding and forgetting clauses *)

Definition may_add (p : prefix) (m : matrix) (c : clause) (pivot : option lit) (h : hints) : bool :=
  redundant p m c match pivot with
    | Some l => if contains l c && negb (is_universal p (var_of l)) then Some l else None
    | None => None
    end h.

(** AT, QRAT and QRAT+: the pivot becomes true wherever that is safe. *)
Theorem qrat_sound p m c pivot h : may_add p m c pivot h = true ->
  truth p m -> wins (game_of p) (fun x => models m x /\ satisfies x c).
Proof.
  intros Test (s & S & Wins). apply (redundant_sound _ _ _ _ _ s S Wins) in Test.
  assert (AT : passes p m s c None -> wins (game_of p) (fun x => models m x /\ satisfies x c)).
  { intro H. exists s. split; auto. intro a. now destruct (H a) as [|(? & [=] & _)]. }
  destruct pivot as [l|]; auto. destruct (contains_spec l c); auto.
  destruct (is_universal p (var_of l)) eqn:Y; auto. cbn in Test.
  eexists. split.
  - apply (repair _ s l (is_safe p m l) S Y). intros x y Same. apply is_safe_reads.
    auto using outer_existential.
  - intro a. cbn. destruct (decide_spec (is_safe p m l (s a))).
    + split; [now apply (safe_to_set p)|]. exists l. now rewrite value_make_true.
    + now destruct (Test a) as [|(? & [= <-] & ?)].
Qed.

(** * Dropping literals *)

Theorem shortening_sound p m n c l h : lookup m n = Some c ->
  redundant p m (without l c) None h = true ->
  truth p m -> truth p (shorten m n l).
Proof.
  intros Found Test (s & S & Wins). exists s. split; auto. intro a. apply models_shorten.
  split; auto.
  rewrite Found. intros _ [= <-].
  now destruct (redundant_sound _ _ _ _ _ s S Wins Test a) as [|(? & [=] & _)].
Qed.

Definition reducible (p : prefix) (c : clause) (l : lit) : bool :=
  let is_inner := depends p (var_of l) in
  negb (contains (neg l) c) && forallb (fun x => negb (is_inner (var_of x))) c.

(** Reduction: the universal player could make the literal false, and change none of the others. *)
Theorem reduction_sound p m n c l : lookup m n = Some c -> is_universal p (var_of l) = true ->
  reducible p c l = true -> truth p m -> truth p (shorten m n l).
Proof.
  intros Found U [Plain Outer]%andb_prop (s & S & Wins). exists s. split; auto. intro a.
  apply models_shorten. split; auto. rewrite Found. intros _ [= <-].
  destruct (Wins (make_false a l) n c Found) as (x & Hin & Sat).
  assert (x <> l) by (intros ->; now rewrite (value_keeps _ _ _ _ S), value_make_false in Sat).
  exists x. split; [now apply In_without|]. rewrite <- Sat. symmetry.
  apply value_same, (ignores _ _ _ _ _ _ S).
  - intros [| ->]%same_var; auto. now destruct (contains_spec (neg l) c).
  - rewrite <- depends_spec. now apply negb_true_iff, (forallb_In _ _ x Outer).
Qed.

(** QRAT on a universal: wherever its being true is safe, answer as if it were false. *)
Theorem universal_elimination_sound p m n c l h : lookup m n = Some c ->
  is_universal p (var_of l) = true ->
  redundant p m (without l c) (Some l) h = true -> truth p m -> truth p (shorten m n l).
Proof.
  intros Found U Test (s & S & Wins). apply (redundant_sound _ _ _ _ _ s S Wins) in Test.
  set (u := var_of l) in *. set (other a := s (make_false a l)).
  exists (fun a => if decide (is_safe p m l (s a)) then update (other a) u (a u) else s a).
  split; [split|].
  - intros a v V. destruct decide; [|now apply S]. unfold update.
    destruct (same_spec v u) as [->|]; auto.
    unfold other. rewrite (keeps _ _ S); auto. now apply update_other.
  - intros a b y Y Same. assert (y <> u) by (cbn in Y; congruence).
    destruct (depends_on (game_of p) y u) eqn:D.
    + assert (Outer : forall v, outer p u v = true -> s a v = s b v).
      { intros v O. apply (known_same _ _ _ y _ _ S); auto. now apply (outer_universal p u v). }
      rewrite (decide_iff _ (is_safe p m l (s b)))
        by (split; apply is_safe_reads; auto; symmetry; auto).
      destruct decide; [rewrite !update_other by auto|]; apply S; auto.
      intros v ? ?. unfold make_false, update. destruct (v == _); auto.
    + do 2 destruct decide; unfold other, make_false;
        rewrite ?update_other, ?(ignores _ _ _ _ _ _ S) by auto; now apply S.
  - intro a. apply models_shorten. rewrite Found.
    destruct (decide_spec (is_safe p m l (s a))) as [Safe|Unsafe].
    2: { split; auto. intros _ [= <-]. now destruct (Test a) as [|(? & [= <-] & ?)]. }
    apply (is_safe_reads _ _ _ _ (other a)) in Safe.
    2: { intros v O. symmetry. apply (ignores _ _ _ _ _ _ S);
           [now apply outer_differs in O | now apply outer_universal]. }
    assert (Unsat : value (other a) l = false).
    { unfold other. now rewrite (value_keeps _ _ _ _ S), value_make_false. }
    assert (Elsewhere : forall k d, lookup m k = Some d -> exists x, In x d /\ var_of x <> u /\
      value (other a) x = true).
    { intros k d E. destruct (Wins (make_false a l) k d E) as (x & Hin & Sat). fold
        (other a) in Sat.
      destruct (same_spec (var_of x) u) as [[->| ->]%same_var|]; [congruence| |eauto].
      destruct (Safe k d E Hin) as (z & [? ?%outer_differs]%filter_In & ?). eauto. }
    split.
    + intros k d (x & ? & ? & ?)%Elsewhere. exists x. now rewrite value_update.
    + intros _ [= <-]. destruct (Elsewhere n c Found) as (x & ? & N & ?). exists x.
      rewrite value_update, In_without by auto. repeat split; auto. now intros ->.
Qed.
