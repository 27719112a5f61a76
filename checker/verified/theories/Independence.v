(** The three reasons for which existentials of a DQBF may stop depending on a universal.

    Each gives a winning strategy in which they ignore it. *)

From Verified Require Import Basics Tables Games Prefix Matrix ExtendedReduction.

Inductive reason :=
  | Guarded
  | Equal (first second : int) (* the numbers of two binary clauses *)
  | OffThePaths (from_negation from_literal : clause). (* the exits of both kinds of path *)

Definition ignoring (p : prefix) (m : matrix) (u : var) (ys : list var) : Prop :=
  exists s, strategy (game_of p) s /\ (forall a, models m (s a)) /\
    forall y a b, In y ys -> is_universal p y = false -> s (update a u b) y = s a y.

Definition guarded (m : matrix) (l : lit) (y : var) : bool :=
  forallb (fun '(_, c) => contains l c) (having m (Pos y) ++ having m (Neg y)).

(** Their values matter only while the literal is false, so they can keep those values. *)
Theorem guarded_sound p m l ys : is_universal p (var_of l) = true ->
  forallb (guarded m l) ys = true ->
  truth p m -> ignoring p m (var_of l) ys.
Proof.
  intros U Guard (s & S & Wins).
  exists (fun a v => if among v ys && negb (is_universal p v) then s (make_false a l) v else s a v).
  split; [split|split].
  - intros a v V. cbn in V. rewrite V, andb_false_r. now apply S.
  - intros a b y Y Same. destruct (_ && _); apply S; auto.
    intros v ? ?. unfold make_false, update. destruct (v == _); auto.
  - intros a n c Found. destruct (value a l) eqn:L.
    2: { rewrite make_false_idle by auto. apply (satisfies_same (s a));
           [|eapply Wins; eauto]. intros. now destruct (_ && _). }
    destruct (Wins a n c Found) as (x & X & Sat). destruct (among (var_of x) ys) eqn:Y.
    + apply among_In, (forallb_In _ _ _ Guard) in Y. apply (forallb_In _ _ (n, c)) in Y.
      2: { rewrite in_app_iff, !In_having. destruct x; auto. }
      exists l. split; [cbn in Y; now destruct (contains_spec l c)|]. rewrite <- L.
      apply value_same.
      rewrite U, andb_false_r. now apply S.
    + exists x. split; auto. rewrite <- Sat. apply value_same. now rewrite Y.
  - intros y a b ->%among_In ->. cbn. f_equal. extensionality v. unfold make_false, update.
    now destruct (v == _).
Qed.

Definition equal_to_outer (p : prefix) (m : matrix) (u : var) (first second : int) (y : var) :
  bool :=
  match lookup m first, lookup m second with
  | Some c, Some d =>
    let is_twin own other :=
      var_of own == y && negb (var_of other == u) && negb (depends p u (var_of other)) in
    match members (set_of c) with
    | [x; z] => forallb (fun w => equal w (neg x) || equal w (neg z)) d &&
      (is_twin x z || is_twin z x)
    | _ => false
    end
  | _, _ => false
  end.

(** In every play it has the value of a literal that ignores the universal. *)
Theorem equal_sound p m u first second ys : forallb (equal_to_outer p m u first second) ys = true ->
  truth p m -> ignoring p m u ys.
Proof.
  intros Equal (s & S & Wins). exists s. split; auto. split; auto. intros y a b Y _.
  apply (forallb_In _ _ _ Equal) in Y. unfold equal_to_outer in Y.
  destruct (lookup m first) as [c|] eqn:First, (lookup m second) as [d|] eqn:Second; try easy.
  destruct (members (set_of c)) as [|x [|z []]] eqn:Binary; try easy.
  apply andb_prop in Y as [Converse Twin].
  assert (Differ : forall a, value (s a) x = negb (value (s a) z)).
  { intro a'. destruct (Wins a' _ _ First) as (v & V & Hv), (Wins a' _ _ Second) as (w & W & Hw).
    apply mem_set_of, In_members in V. rewrite Binary in V.
    apply (forallb_In _ _ _ Converse), orb_prop in W.
    rewrite <- !(reflect_iff _ _ (equal_spec _ _)) in W.
    destruct V as [<-|[<-|[]]], W as [->| ->]; rewrite value_neg in Hw;
      destruct (value _ x), (value _ z); easy. }
  assert (Follows : forall own other, (forall a, value (s a) own = negb (value (s a) other)) ->
    var_of own == y && negb (var_of other == u) && negb (depends p u (var_of other)) = true ->
      s (update a u b) y = s a y).
  { intros own other D. destruct (same_spec (var_of own) y) as [<-|], (same_spec (var_of other) u);
      try easy.
    rewrite depends_spec. intros Blind%negb_true_iff.
    assert (E : value (s (update a u b)) own = value (s a) own).
    { rewrite !D. f_equal. now apply value_same, (ignores _ _ _ _ _ _ S). }
    destruct own; cbn in *; auto. now destruct (s _ v), (s a v). }
  apply orb_prop in Twin as [Twin|Twin]; revert Twin; apply Follows; auto.
  intro. now rewrite Differ, negb_involutive.
Qed.

Definition unlinked (p : prefix) (m : matrix) (l : lit) (from_negation from_literal : clause)
  (ys : list var) : bool :=
  let A := set_of from_negation in
  let B := set_of from_literal in
  closed p m l from_negation && closed p m (neg l) from_literal &&
  forallb (fun y => negb (mem (Pos y) A && mem (Neg y) B || mem (Neg y) A && mem (Pos y) B)) ys.

(** Mix the two answers twice. They then differ only on a variable that paths of the two kinds
    leave by opposite literals. *)
Theorem unlinked_sound p m l A B ys : is_universal p (var_of l) = true ->
  unlinked p m l A B ys = true ->
  truth p m -> ignoring p m (var_of l) ys.
Proof.
  intros U [[Closed Closed']%andb_prop Apart]%andb_prop (s & S & Wins).
  pose proof (mixed_strategy p l A s S) as S1.
  pose proof (mixed_wins p m l A s U Closed S Wins) as Wins1.
  exists (mixed p (neg l) B (mixed p l A s)). split; [now apply mixed_strategy|]. split.
  { apply mixed_wins; auto. now rewrite var_of_neg. }
  intros y a b Y Existential. apply (forallb_In _ _ _ Apart) in Y.
  rewrite negb_true_iff, orb_false_iff, <- !not_true_iff_false, !andb_true_iff, !mem_set_of in Y.
  assert (Twice : forall a v x z, update (update a v x) v z = update a v z).
  { intros a' v x z. extensionality w. unfold update. now destruct (w == v). }
  assert (Either : forall b, mixed p (neg l) B (mixed p l A s) (update a (var_of l) b) y =
                             mixed p (neg l) B (mixed p l A s) (update a (var_of l) true) y).
  { intros []; auto. unfold mixed, make_false. rewrite Existential, var_of_neg, !Twice.
    destruct l as [u|u]; cbn; destruct (s (update a u true) y), (s (update a u false) y); cbn;
      destruct (contains_spec (Pos y) A), (contains_spec (Neg y) A); cbn;
      destruct (contains_spec (Pos y) B), (contains_spec (Neg y) B); tauto. }
  rewrite Either, <- (Either (a (var_of l))). now rewrite update_idle.
Qed.

Definition independent (p : prefix) (m : matrix) (l : lit) (ys : list var) (why : reason) : bool :=
  is_universal p (var_of l) &&
  match why with
  | Guarded => forallb (guarded m l) ys
  | Equal first second => forallb (equal_to_outer p m (var_of l) first second) ys
  | OffThePaths A B => unlinked p m l A B ys
  end.

Definition blind (sets : table (list var)) (u : var) (ys : list var) : table (list var) :=
  fold_left (fun sets y => set sets y (filter (fun v => negb (v == u)) (get [] sets y))) ys sets.

Lemma In_blind sets u y v ys :
  In v (get [] (blind sets u ys) y) <-> In v (get [] sets y) /\ ~ (v = u /\ In y ys).
Proof.
  unfold blind. induction ys as [|z ys IH] using rev_ind; [cbn; tauto|].
  rewrite fold_left_app, in_app_iff. cbn. rewrite get_set. destruct (same_spec y z) as [<-|].
  - rewrite filter_In, IH. destruct (same_spec v u); cbn; intuition discriminate.
  - rewrite IH. intuition congruence.
Qed.

Theorem independence_sound us sets m l ys why : independent (Sets us sets) m l ys why = true ->
  truth (Sets us sets) m -> truth (Sets us (blind sets (var_of l) ys)) m.
Proof.
  intros [U Why]%andb_prop Sat.
  assert (ignoring (Sets us sets) m (var_of l) ys) as (s & S & Wins & Ignores).
  { destruct why; eauto using guarded_sound, equal_sound, unlinked_sound. }
  exists s. split; auto. split; [apply S|]. intros a b y Y Same. cbn in Same.
  setoid_rewrite among_In in Same. setoid_rewrite In_blind in Same. destruct (classic (In y ys)).
  - rewrite <- (Ignores y a (b (var_of l))) by auto. apply S; auto. intros v V Seen%among_In.
    unfold update. destruct (same_spec v (var_of l)) as [->|]; auto. apply Same; tauto.
  - apply S; auto. intros v V Seen%among_In. apply Same; tauto.
Qed.

(** Fewer dependencies never make a false formula true. *)
Lemma blind_is_harder us sets m u ys : truth (Sets us (blind sets u ys)) m ->
  truth (Sets us sets) m.
Proof.
  apply transfer with (used := used m); auto; [apply models_used|].
  cbn. intros y v _ _ _ _. rewrite !among_In, In_blind. tauto.
Qed.
