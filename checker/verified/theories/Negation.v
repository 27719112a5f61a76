(** Negation: a formula that is a circuit is true if its negation is false.

    The existential player can always compute the gates, so the game is about the output alone. If
    the universal player wins that game, the same strategy wins the negated formula. *)

From Verified Require Import Basics Tables Games Prefix Matrix Gates.

(** Testing the side with fewer clauses takes linear time on a wide conjunction. *)
Definition side (g : gate) : bool := length (negative g) <? length (positive g).

Fixpoint compute (gs : list gate) (a : assignment) : assignment :=
  match gs with [] => a | g :: earlier => evaluate g (side g) (compute earlier a) end.

Definition is_defined (g : gate) : bool := let b :=
  side g in forallb (is_guarded g b) (owned g (negb b)).

Definition follows_inputs (L : levels) (g : gate) : bool :=
  let k := level L (variable g) in
  negb (universal_level L k) &&
  forallb (forallb (fun x => negb (below k (level L (var_of x))))) (positive g ++ negative g).

Lemma compute_satisfies gs a : layered gs [] -> forallb is_defined gs = true ->
  satisfies_all (clauses_of gs []) (compute gs a).
Proof.
  induction gs as [|g gs IH]; [easy|]. intros (Owns & Later & Layered) [Defined Others]%andb_prop c.
  rewrite In_clauses_of. intros [[b Own]|Earlier].
  - apply evaluate_satisfies; auto. pose proof (forallb_In _ _ c Defined).
    destruct b, (side g); auto.
  - apply evaluate_keeps; eauto. now apply IH.
Qed.

Lemma compute_strategy L gs s : forallb (follows_inputs L) gs = true ->
  strategy (game_of (Levels L)) s -> strategy (game_of (Levels L)) (fun a => compute gs (s a)).
Proof.
  induction gs as [|g gs IH]; auto. intros [[Y%negb_true_iff Inputs]%andb_prop Others]%andb_prop S.
  apply (redefine _ _ (variable g) (fun a =>
    Bool.eqb (side g) (existsb (needs a (variable g)) (owned g (side g)))) (IH Others S) Y).
  intros p q Same. f_equal. apply needs_reads. intros c x C X _. apply Same, known_levels; auto.
  apply (forallb_In _ _ c) in Inputs; [|apply in_or_app; destruct (side g); auto].
  apply (forallb_In _ _ _ Inputs) in X. unfold rank.
  destruct (below_spec (level L (variable g)) (level L (var_of x))); [easy | lia].
Qed.

(** The gates' old values play no part. *)
Lemma compute_reads gs a b : layered gs [] ->
  (forall c x, In c (clauses_of gs []) -> In x c -> ~ In (var_of x) (map variable gs) ->
    a (var_of x) = b (var_of x)) ->
  forall v, (~ In v (map variable gs) -> a v = b v) -> compute gs a v = compute gs b v.
Proof.
  induction gs as [|g gs IH]; [cbn; auto|]. intros (_ & Later & Layered) Same.
  setoid_rewrite In_clauses_of in Same. cbn [map In] in *.
  assert (Earlier : forall v, (~ In v (map variable gs) -> a v = b v) ->
    compute gs a v = compute gs b v).
  { apply IH; auto. intros c x C X N. apply (Same c); auto. specialize (Later c x C X). intuition. }
  intros v V. cbn [compute]. unfold evaluate, update.
  destruct (same_spec v (variable g)); [|apply Earlier; intuition].
  f_equal. apply needs_reads. intros c x C X ?. apply Earlier. intro. apply (Same c); eauto.
  intuition.
Qed.

Fixpoint enter_units (m : matrix) (output : litset) (units : list (int * lit)) : option matrix :=
  match units with
  | [] => Some m
  | (n, l) :: rest => require mem_neg l output in enter_units (enter m n [l]) output rest
  end.

Lemma enter_units_sound output a m' units : ~ satisfies a output ->
  forall m, enter_units m (set_of output) units = Some m' -> models m a -> models m' a.
Proof.
  intro Unsat. induction units as [|[n l] units IH]; cbn [enter_units]; intros m H Models;
    [now injection H as <-|]. passed H Negates.
  apply (IH _ H). intros k c. rewrite lookup_enter. destruct (k == n); [|apply Models].
  intros [= <-].
  rewrite mem_neg_spec, mem_set_of in Negates. apply (unsatisfied _ _ _ Unsat) in Negates.
  rewrite value_neg in Negates. exists l. split; [now left | now apply negb_false_iff].
Qed.

(** [gates] has the gates with their new levels, from the last to the first. *)
Definition negate (L : levels) (m : matrix) (n : int) (gates : list (var * int))
  (units : list (int * lit)) :=
  let? output := lookup m n in
  let circuit := forget m n in
  let negated := place_all (dual L) gates in
  match peel circuit (map fst gates) with
  | (gs, []) =>
    require forallb is_defined gs && forallb (follows_inputs L) gs &&
      forallb (follows_inputs negated) gs in
    let? m' := enter_units circuit (set_of output) units in Some (negated, m')
  | _ => None
  end.

Theorem negation_sound L m n gates units L' m' : negate L m n gates units = Some (L', m') ->
  ~ truth (Levels L) m -> truth (Levels L') m'.
Proof.
  unfold negate. intros H Loses. passed H as output Found.
  destruct (peel _ _) as [gs [|]] eqn:Peeled; [|easy].
  passed H Checks. passed H as result Units. injection H as <- ->.
  apply andb_prop in Checks as [[Defined Old]%andb_prop New].
  apply peel_spec in Peeled as (Names & Layered & Same).
  assert (Circuit : forall a, models (forget m n) (compute gs a)).
  { intros a k c E. apply compute_satisfies, Same; auto. now exists k. }
  assert (Beats : ~ wins (game_of (Levels L)) (fun a => satisfies (compute gs a) output)).
  { intros (s & S & Wins). apply Loses. exists (fun a => compute gs (s a)). split;
      [now apply compute_strategy|].
    intro a. apply (models_forget m n output); auto. }
  apply determined, (transfer _ (game_of (Levels (place_all (dual L) gates))) (fun v =>
    ~ In v (map fst gates))) in Beats
    as (t & T & Beats).
  - exists (fun a => compute gs (t a)). split; [now apply compute_strategy|].
    intro a. eapply enter_units_sound; eauto.
  - rewrite <- Names. intros p q Agree Unsat. contradict Unsat. revert Unsat. apply satisfies_same.
    intros x _. symmetry. apply compute_reads; auto.
  - intros v N. symmetry. now apply place_all_other.
  - intros y u Y U _ _. cbn [sees game_of may_see].
    now rewrite (proj1 (place_all_other y gates Y _)), (proj1 (place_all_other u gates U _)).
Qed.
