(** Initial cubes, plain or with a certificate of blocked clause elimination.

    A certificate shows that the existential player wins the game of BlockedClauses.v from any
    position in which the cube is true. Successive cubes are much alike, so the clauses stay filed
    under the literal that last satisfied them, and each blocking literal is prepared only once. *)

From Verified Require Import Basics Tables Games Rounds Prefix Matrix BlockedClauses.

Section Cubes.
  Variables (L : levels) (m : matrix).

  (** * Blocking literals *)

  Record blocking := { number : int; blocker : lit; blocker_level : int;
    partners : list (int * clause) }.

  Definition prepare (n : int) (l : lit) : option blocking :=
    let? c := lookup m n in
    let k := level L (var_of l) in
    let own := set_of c in
    let clashes x := mem_neg x own && negb (var_of x == var_of l) &&
      negb (below k (level L (var_of x))) in
    require contains l c && negb (owner L (var_of l)) in
    Some {| number := n; blocker := l; blocker_level := k;
            partners := filter (fun '(_, d) => negb (existsb clashes d)) (having m (neg l)) |}.

  Definition is_prepared (b : blocking) : Prop :=
    exists c, lookup m (number b) = Some c /\ In (blocker b) c /\
      owner L (var_of (blocker b)) = false /\
      nat_of (blocker_level b) = rank L (var_of (blocker b)) /\
      forall n d, lookup m n = Some d -> In (neg (blocker b)) d -> clash L c d (blocker b) \/
        In (n, d) (partners b).

  Lemma prepare_sound n l b : prepare n l = Some b -> is_prepared b.
  Proof.
    unfold prepare. intro H. passed H as c Found. passed H Checks. injection H as <-.
    apply andb_prop in Checks as [Hin Y%negb_true_iff]. exists c. cbn.
    destruct (contains_spec l c); [|easy].
    repeat split; auto. intros k d ? ?. rewrite filter_In, In_having.
    destruct (existsb _ d) eqn:Clash; auto. left.
    apply existsb_exists in Clash as (x & ? & [[Own Other]%andb_prop Outer]%andb_prop).
    rewrite mem_neg_spec, mem_set_of in Own. exists (neg x). rewrite neg_neg, var_of_neg.
    unfold rank.
    destruct (same_spec (var_of x) (var_of l)),
      (below_spec (level L (var_of l)) (level L (var_of x))); try easy.
    repeat split; auto. lia.
  Qed.

  (** * Replaying the items. [k] is the greatest level of an assumed universal. *)

  Inductive item := Assume (l : lit) | Remove (prepared : int).

  Definition is_free (l : lit) (assumed : litset) : bool :=
    negb (mem l assumed || mem_neg l assumed).

  Fixpoint replay (blockings : table (option blocking)) (k : int) (items : list item)
      (assumed : litset) (removed : tree bool) (depth : int) : option (litset * tree bool) :=
    match items with
    | [] => Some (assumed, removed)
    | Assume l :: rest =>
      let j := level L (var_of l) in
      require negb (mem_neg l assumed) && negb (universal_level L j && below k j) in
      replay blockings k rest (add l assumed) removed (larger depth j)
    | Remove slot :: rest =>
      let? b := get None blockings slot in
      require is_free (blocker b) assumed &&
        (below depth (blocker_level b) || below k (blocker_level b)) &&
              forallb (fun '(n, d) => find false removed n ||
                existsb (fun x => mem x assumed) d) (partners b) in
      replay blockings k rest assumed (store removed (number b) true) depth
    end.

  Definition is_playable (k : int) (assumed : litset) : Prop := forall l, mem l assumed = true ->
    mem (neg l) assumed <> true /\ (nat_of k < rank L (var_of l) -> owner L (var_of l) = false).

  Lemma replay_assumes blockings k final gone items : forall assumed removed depth,
    replay blockings k items assumed removed depth = Some (final, gone) ->
    (forall l, mem l assumed = true -> mem l final = true) /\
      (is_playable k assumed -> is_playable k final).
  Proof.
    induction items as [|[l|slot] items IH]; cbn [replay]; intros assumed removed depth H.
    - now injection H as <- <-.
    - passed H Checks. apply IH in H as [Grows Playable].
      split; [intros; apply Grows, mem_add; auto|].
      intro Old. apply Playable. apply andb_prop in Checks as [New%negb_true_iff Early].
      rewrite mem_neg_spec in New.
      intros x [->|X]%mem_add; rewrite mem_add.
      + split; [intros [E|]; [now destruct l | congruence]|]. unfold rank, owner.
        destruct (universal_level _ _), (below_spec k (level L (var_of l))); easy.
      + destruct (Old x X). split; auto. intros [<-|]; auto. rewrite neg_neg in New. congruence.
    - passed H as b Found. passed H Checks. eauto.
  Qed.

  Notation removable := (removable L (clauses m)).

  Definition is_won (k : int) (p : assignment) (assumed : litset) (removed : tree bool) : Prop :=
    wins_from (rank L) (owner L) (S (nat_of k)) p (meets (fun x => mem x assumed = true)
      (fun d => ~ removable p (S (nat_of k)) d /\ exists n, lookup m n = Some d /\
        find false removed n = false)).

  (** A removal that relies only on outer values is made by the game too. Any other is on a
      variable that is yet to be played, and is undone by a repair. *)
  Lemma replay_wins blockings k p final gone items :
    (forall slot b, get None blockings slot = Some b -> is_prepared b) ->
    (forall x, mem x final = true -> rank L (var_of x) <= nat_of k -> value p x = true) ->
      is_won k p final gone ->
    forall assumed removed depth, replay blockings k items assumed removed depth = Some
      (final, gone) ->
    (forall x, mem x assumed = true -> rank L (var_of x) <= nat_of depth) ->
    (nat_of depth <= nat_of k -> forall n d, find false removed n = true -> lookup m n = Some d ->
      removable p (S (nat_of depth)) d) ->
    is_won k p assumed removed.
  Proof.
    intros Prepared Cube Won.
    induction items as [|[l|slot] items IH]; intros assumed removed depth H Shallow Gone.
    - now injection H as <- <-.
    - cbn [replay] in H. passed H Checks. apply IH in H; rewrite ?larger_spec.
      + revert H. apply wins_from_weaken. intros q _ [Sat ?]. split; auto. intros.
        apply Sat, mem_add. auto.
      + intros x [->|?%Shallow]%mem_add; unfold rank in *; lia.
      + intros ? n d ? ?. apply (removable_later _ _ _ (S (nat_of depth))); [lia|].
        apply (Gone ltac:(lia) n); auto.
    - pose proof (proj1 (replay_assumes _ _ _ _ _ _ _ _ H)) as Grows. cbn [replay] in H.
      passed H as b Found. passed H Checks.
      apply andb_prop in Checks as [[Free Inner]%andb_prop Disposed].
      destruct (Prepared _ _ Found) as (c & Own & Hin & Y & Level & Partners).
      assert (Late : nat_of depth < rank L (var_of (blocker b)) \/
        nat_of k < rank L (var_of (blocker b))).
      { destruct (below_spec depth (blocker_level b)), (below_spec k (blocker_level b)); try easy;
          lia. }
      assert (Blocked : forall n d, lookup m n = Some d -> In (neg (blocker b)) d ->
        clash L c d (blocker b) \/ find false removed n = true \/ exists x, In x d /\
          mem x assumed = true).
      { intros n d E D. destruct
          (Partners n d E D) as [|[|?%existsb_exists]%(forallb_In _ _ _ Disposed)%orb_prop]; auto. }
      assert (Early : nat_of depth <= nat_of k -> removable p (S (nat_of depth)) c).
      { intro Le. apply (blocked _ _ _ _ _ (blocker b)); auto;
          [lia|]. intros d [n E]%In_clauses D ? N.
        destruct (Blocked n d E D) as [|[|(x & ? & X)]]; [easy | eauto |]. destruct N. exists x.
        pose proof (Shallow x X). repeat split; auto; [|apply Cube; auto]; lia. }
      apply IH in H; auto.
      2: { intros Le n d. rewrite find_store. destruct (same_spec n (number b)) as [->|];
             eauto.
           rewrite Own. intros _ [= <-]. auto. }
      assert (Cases : forall n d, lookup m n = Some d -> find false removed n = false ->
                      d = c \/ find false (store removed (number b) true) n = false).
      { intros n d E ?. rewrite find_store. destruct (same_spec n (number b));
          auto.
        left. congruence. }
      destruct (le_lt_dec (nat_of depth) (nat_of k)) as [Le|Gt].
      + revert H. apply wins_from_weaken. intros q _ [? Kept]. split; auto.
        intros d (N & n & E & R).
        destruct (Cases n d E R) as [->|]; [|eauto]. destruct N.
        apply (removable_later _ _ _ (S (nat_of depth))); auto. lia.
      + apply unblock with (c := c) (l := blocker b) in H; auto; [| lia | |].
        * revert H. apply wins_from_weaken. intros q _ [? Kept]. split; auto.
          intros d (N & n & E & R).
          destruct (Cases n d E R); eauto 6.
        * unfold is_free in Free. rewrite mem_neg_spec in Free.
          intros x X [->| ->]%same_var; now rewrite X, ?orb_true_r in Free.
        * intros d (_ & n & E & R) D. rewrite find_store in R. destruct (n == number b); [easy|].
          destruct (Blocked n d E D) as [|[|]]; auto. congruence.
  Qed.

  (** * Covering the clauses *)

  Definition files := table (list (int * clause)).
  Record cover := { last_cube : clause; filed : files; loose : list (int * clause) }.

  (** Each clause is loose, or filed under the variable of one of its literals that is [wanted]. *)
  Definition accounts (wanted : lit -> Prop) (t : files) (rest : list (int * clause)) : Prop :=
    forall n c, lookup m n = Some c -> In (n, c) rest \/ exists l, In l c /\ wanted l /\
      In (n, c) (get [] t (var_of l)).

  Definition is_cover (v : cover) : Prop :=
    accounts (fun l => In l (last_cube v)) (filed v) (loose v).

  Definition first_cover : cover := {| last_cube := []; filed := blank; loose := numbered m |}.

  Lemma first_cover_sound : is_cover first_cover.
  Proof. intros n c E. left. now apply In_numbered. Qed.

  Fixpoint release (assumed : litset) (old : clause) (t : files) (rest : list (int * clause)) :=
    match old with
    | [] => (t, rest)
    | l :: more =>
      if mem l assumed then release assumed more t rest
      else release assumed more (set t (var_of l) []) (rev_append (get [] t (var_of l)) rest)
    end.

  Lemma release_sound assumed t' rest' old :
    forall t rest, release assumed old t rest = (t', rest') ->
    accounts (fun l => mem l assumed = true \/ In l old) t rest ->
      accounts (fun l => mem l assumed = true) t' rest'.
  Proof.
    induction old as [|x old IH]; cbn [release]; intros t rest H Accounts.
    - injection H as <- <-. intros n c [|(l & ? & [|[]] & ?)]%Accounts; eauto.
    - destruct (mem x assumed) eqn:X; apply (IH _ _ H); intros n c Found;
        rewrite ?rev_append_rev, ?in_app_iff, <- ?in_rev;
        destruct (Accounts n c Found) as [|(l & ? & Why & ?)]; auto.
      + right. exists l. destruct Why as [|[<-|]]; auto.
      + destruct (same_spec (var_of l) (var_of x)) as [<-|N]; auto. right. exists l.
        rewrite get_set.
        destruct (same_spec (var_of l) (var_of x)); [easy|]. destruct Why as [|[<-|]]; now auto.
  Qed.

  Fixpoint file (assumed : litset) (removed : tree bool) (todo : list (int * clause)) (t : files)
    (rest : list (int * clause)) :=
    match todo with
    | [] => Some (t, rest)
    | entry :: more =>
      if find false removed (fst entry) then file assumed removed more t (entry :: rest)
      else let? l := List.find (fun l => mem l assumed) (snd entry) in
           file assumed removed more (set t (var_of l) (entry :: get [] t (var_of l))) rest
    end.

  Lemma file_sound assumed removed t' rest' todo :
    forall t rest, file assumed removed todo t rest = Some (t', rest') ->
    accounts (fun l => mem l assumed = true) t (todo ++ rest) ->
      (forall e, In e rest -> find false removed (fst e) = true) ->
    accounts (fun l => mem l assumed = true) t' rest' /\
      forall e, In e rest' -> find false removed (fst e) = true.
  Proof.
    induction todo as [|entry todo IH]; cbn [file]; intros t rest H Accounts Removed;
      [now injection H as <- <-|].
    destruct (find false removed (fst entry)) eqn:R.
    - apply (IH _ _ H); [|intros e [<-|]; auto]. intros n c [Hin|]%Accounts; auto. left.
      rewrite in_app_iff in *. cbn in *. tauto.
    - passed H as l Found. apply find_some in Found as []. apply (IH _ _ H); auto.
      intros n c [[->|]|(x & ? & ? & ?)]%Accounts; auto; right; [exists l | exists x];
        rewrite get_set.
      + rewrite same_refl. auto with datatypes.
      + destruct (same_spec (var_of x) (var_of l)) as [<-|]; auto with datatypes.
  Qed.

  (** * The rule. It gives the cube's negation. *)

  Definition initial_cube (blockings : table (option blocking)) (v : cover) (k : int)
    (items : list item) : option (clause * cover) :=
    let? (assumed, removed) := replay blockings k items nothing Leaf zero in
    let (t, todo) := release assumed (last_cube v) (filed v) (loose v) in
    let? (t, rest) := file assumed removed todo t [] in
    let cube := members assumed in
    Some (map neg (filter (fun l => negb (below k (level L (var_of l)))) cube), {| last_cube :=
      cube; filed := t; loose := rest |}).

  Theorem initial_cube_sound blockings v k items c v' t :
    initial_cube blockings v k items = Some (c, v') ->
    (forall slot b, get None blockings slot = Some b -> is_prepared b) -> is_cover v ->
      never_loses L (clauses m) t ->
    is_cover v' /\ exists C : lit -> Prop, (forall l, C l -> In l c /\ ~ C (neg l)) /\
      forall a, exists l, C l /\ value (t a) l = true.
  Proof.
    unfold initial_cube. intros H Prepared Cover Never. passed H as [assumed removed] Replayed.
    destruct (release _ _ _ _) as [kept todo] eqn:Released. passed H as [final rest] Filed.
    injection H as <- <-.
    apply release_sound in Released; [|intros n c [|(l & ? & ? & ?)]%Cover; eauto 6].
    apply file_sound in Filed as [Accounts Removed]; [| now rewrite app_nil_r | easy].
    assert (Playable : is_playable k assumed).
    { apply (replay_assumes _ _ _ _ _ _ _ _ Replayed). intro. now rewrite mem_nothing. }
    split. { intros n c [|(l & ? & ?%In_members & ?)]%Accounts; eauto 6. }
    exists (fun l => mem (neg l) assumed = true /\ rank L (var_of l) <= nat_of k). split.
    { intros l [M Le]. split; [|intros [M' _]; now apply Playable in M]. rewrite <- (neg_neg l).
      apply in_map, filter_In. split; [now apply In_members|]. rewrite var_of_neg.
      unfold rank in Le.
      destruct (below_spec k (level L (var_of l))); auto. lia. }
    intro a. apply NNPP. intro None. apply (Never a (S (nat_of k))).
    assert (Cube : forall x, mem x assumed = true -> rank L (var_of x) <= nat_of k ->
      value (t a) x = true).
    { intros x ? ?. apply not_false_is_true. intro Unsat. apply None. exists
        (neg x). now rewrite neg_neg, var_of_neg, value_neg, Unsat. }
    apply (replay_wins _ _ (t a)) in Replayed; auto; [| |now intro; rewrite mem_nothing | easy].
    - revert Replayed. apply wins_from_weaken. intros q _ [_ Kept] c [n ?]%In_clauses ?. eauto.
    - (* In the end the player has only to make the inner assumptions true. *)
      exists (fun b v => if given (rank L) (owner L) (S (nat_of k)) v then b v
        else mem (Pos v) assumed).
      split; [split; cbn; [now intros ? ? -> | now intros ? ? ? ->]|]. intros b Same.
      set (q := fun v : var => if given _ _ _ v then _ else _).
      assert (Sat : forall x, mem x assumed = true -> value q x = true).
      { intros x X. destruct (Playable x X) as [N Y]. destruct
          (le_lt_dec (rank L (var_of x)) (nat_of k)).
        - rewrite <- (Cube x) by auto. apply value_same. unfold q.
          rewrite given_early, Same; auto; lia.
        - unfold q. destruct x; cbn in *; rewrite given_late, Y; auto.
          now apply negb_true_iff, not_true_is_false. }
      split; auto. intros d (_ & n & [R%Removed|(l & ? & ? & _)]%Accounts & ?);
        [cbn in R; congruence | exists l; auto].
  Qed.
End Cubes.
