(** For a QBF, truth by Skolem functions is truth by the usual recursion on the prefix. *)

From Verified Require Import Basics.

Fixpoint evaluates (bs : list binding) (goal : assignment -> Prop) (a : assignment) : Prop :=
  match bs with
  | [] => goal a
  | All v :: rest => forall b, evaluates rest goal (update a v b)
  | (Ex v | Dep v _) :: rest => exists b, evaluates rest goal (update a v b)
  end.

Definition bound (b : binding) : var := match b with All v | Ex v | Dep v _ => v end.

(** No [d] lines, and no variable twice. *)
Definition is_qbf (bs : list binding) : Prop :=
  (forall v us, ~ In (Dep v us) bs) /\ NoDup (map bound bs).

Lemma bound_by_all bs u : is_bound_by_all bs u = true <-> In (All u) bs.
Proof.
  unfold is_bound_by_all. rewrite existsb_exists. split.
  - intros ([v|v|v us] & Hin & E); try discriminate. now destruct (same_spec v u) as [<-|].
  - exists (All u). now rewrite same_refl.
Qed.

Lemma free_is_existential bs v : ~ In v (map bound bs) -> is_bound_by_all bs v = false.
Proof.
  intro N. apply not_true_is_false. rewrite bound_by_all. intro H. apply N, (in_map bound _ _ H).
Qed.

Lemma free_sees_nothing bs y : ~ In y (map bound bs) ->
  forall before, dependencies before bs y = [].
Proof.
  induction bs as [|[v|v|v us] bs IH]; cbn; intros N before; auto;
    destruct (same_spec v y); auto; tauto.
Qed.

Lemma dependencies_before bs y u : (forall v us, ~ In (Dep v us) bs) -> forall before,
  In u (dependencies before bs y) <-> In (Ex y) bs /\ In u before \/ In u (dependencies [] bs y).
Proof.
  induction bs as [|[v|v|v us] bs IH]; cbn; intros Q before.
  - tauto.
  - rewrite (IH ltac:(firstorder) (v :: before)), (IH ltac:(firstorder) [v]). cbn.
    intuition discriminate.
  - destruct (same_spec v y) as [->|]; [cbn; tauto|]. rewrite IH by firstorder.
    intuition congruence.
  - destruct (Q v us). auto.
Qed.

(** A winning strategy under which the free variables have the values [a]. *)
Definition wins_with (bs : list binding) (goal : assignment -> Prop) (a : assignment) : Prop :=
  exists s, strategy (game_of_bindings bs) s /\
    (forall x v, ~ In v (map bound bs) -> s x v = a v) /\ forall x, goal (s x).

Lemma existential_first v bs goal a : ~ In v (map bound bs) ->
  wins_with (Ex v :: bs) goal a <-> exists b, wins_with bs goal (update a v b).
Proof.
  intro New. unfold wins_with.
  replace (game_of_bindings (Ex v :: bs)) with (game_of_bindings bs).
  2: { unfold game_of_bindings. f_equal. extensionality y. cbn.
       destruct (same_spec v y) as [<-|]; auto. now rewrite free_sees_nothing. }
  split.
  - intros (s & S & Free & Goal). exists (s a v), s. repeat split; try apply S; auto.
    intros x w N. unfold update. destruct (same_spec w v) as [->|].
    + apply S; [now apply free_is_existential|]. cbn. now rewrite free_sees_nothing.
    + apply Free. cbn. intuition.
  - intros (b & s & S & Free & Goal). exists s. repeat split; try apply S; auto.
    cbn. intros x w N. rewrite Free, update_other; auto.
Qed.

Lemma universal_first v bs goal a : (forall v us, ~ In (Dep v us) bs) -> ~ In v (map bound bs) ->
  wins_with (All v :: bs) goal a <-> forall b, wins_with bs goal (update a v b).
Proof.
  intros Q New.
  assert (Sees : forall y u, sees (game_of_bindings (All v :: bs)) y u = true <->
                 In (Ex y) bs /\ v = u \/ sees (game_of_bindings bs) y u = true).
  { intros y u. cbn. fold (among u (dependencies [v] bs y)) (among u (dependencies [] bs y)).
    rewrite !among_In, dependencies_before by auto. cbn. tauto. }
  assert (Owner : forall w, universal (game_of_bindings (All v :: bs)) w =
                            v == w || universal (game_of_bindings bs) w) by reflexivity.
  pose proof (free_is_existential _ _ New) as Free_v.
  split.
  - intros (s & S & Free & Goal) b. exists (fun x => s (update x v b)).
    assert (At : forall x, s (update x v b) v = b).
    { intro x. rewrite (keeps _ _ S), update_same; auto. now rewrite Owner, same_refl. }
    repeat split; auto.
    + intros x u U. rewrite (keeps _ _ S) by now rewrite Owner, U, orb_true_r.
      apply update_other. cbn in U. congruence.
    + intros x x' y Y Same. destruct (same_spec v y) as [<-|N]; [now rewrite !At|].
      apply S; [rewrite Owner; now destruct (same_spec v y)|].
      intros u U Seen. unfold update. destruct (same_spec u v); auto. rewrite Owner in U.
      destruct (same_spec v u); [congruence|]. apply Sees in Seen. apply Same; tauto.
    + intros x w N. destruct (same_spec w v) as [->|]; [now rewrite At, update_same|].
      rewrite update_other by auto. apply Free. cbn. intuition.
  - intro Both. apply choice in Both as (s & Both). exists (fun x : assignment => s (x v) x).
    assert (Free : forall b x w, ~ In w (map bound bs) -> s b x w = update a v b w) by apply Both.
    split; [split|split].
    + intros x u U. rewrite Owner in U. destruct (same_spec v u) as [E|]; [|now apply Both].
      now rewrite <- E, Free, update_same.
    + intros x x' y Y Same. rewrite Owner in Y. destruct (same_spec v y); [discriminate|].
      destruct (classic (In y (map bound bs))) as [Bound|N]; [|rewrite !Free, !update_other; auto].
      assert (In (Ex y) bs).
      { apply in_map_iff in Bound as ([w|w|w us] & <- & Hin); auto.
        - apply bound_by_all in Hin. cbn in *. congruence.
        - destruct (Q _ _ Hin). }
      rewrite (Same v); [| now rewrite Owner, same_refl | apply Sees; auto].
      apply Both; auto. intros u U Seen. apply Same; [now rewrite Owner, U, orb_true_r|].
      apply Sees. auto.
    + cbn. intros x w N. rewrite Free, update_other; auto.
    + intro x. apply Both.
Qed.

Lemma wins_with_evaluates goal bs : is_qbf bs -> forall a, wins_with bs goal a <->
  evaluates bs goal a.
Proof.
  induction bs as [|first bs IH]; intros [Q Distinct] a.
  - split.
    + intros (s & _ & Free & Goal). replace a with (s a); [apply Goal|]. extensionality v. auto.
    + exists (fun _ => a). now repeat split.
  - inversion_clear Distinct. assert (Q' : forall v us, ~ In (Dep v us) bs) by firstorder.
    specialize (IH (conj Q' H0)). destruct first as [v|v|v us]; cbn [evaluates].
    + rewrite universal_first by auto. now setoid_rewrite IH.
    + rewrite existential_first by auto. now setoid_rewrite IH.
    + destruct (Q v us). now left.
Qed.

(** [a] gives the free variables their values. They are existential and outermost. *)
Theorem truth_is_recursive bs cs : is_qbf bs ->
  is_true bs cs <-> exists a, evaluates bs (satisfies_all cs) a.
Proof.
  intro Q. setoid_rewrite <- (wins_with_evaluates _ _ Q). split.
  - intros (s & S & Goal). exists (s (fun _ => false)), s. repeat split; try apply S; auto.
    intros x v N. apply S; [now apply free_is_existential|]. cbn. now rewrite free_sees_nothing.
  - intros (a & s & S & _ & Goal). now exists s.
Qed.
