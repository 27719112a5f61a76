(** Extended universal reduction, by resolution paths.

    The checker searches for no path. It is given the *exits*: literals by which paths from the
    clauses with the universal's negation leave a clause. It tests that the set is closed. The new
    strategy then answers as if the universal literal were false, but keeps the true exits. *)

From Verified Require Import Basics Tables Games Prefix Matrix.

Definition closed (p : prefix) (m : matrix) (l : lit) (exits : clause) : bool :=
  let E := set_of exits in
  let is_inner := depends p (var_of l) in
  forallb (fun entry =>
    forallb (fun '(_, c) =>
      forallb (fun x => mem x E || equal x entry || negb (is_inner (var_of x))) c)
            (having m entry))
    (neg l :: map neg exits).

Section Mixing.
  Variables (p : prefix) (m : matrix) (l : lit) (exits : clause) (s : assignment -> assignment).
  Hypothesis U : is_universal p (var_of l) = true.
  Hypothesis Closed : closed p m l exits = true.
  Hypothesis S : strategy (game_of p) s.
  Hypothesis Wins : forall a, models m (s a).

  Definition mixed (a : assignment) : assignment := fun v =>
    if is_universal p v || contains (literal v (s a v)) exits then s a v else s (make_false a l) v.

  Lemma mixed_strategy : strategy (game_of p) mixed.
  Proof.
    unfold mixed. split.
    - intros a u V. cbn in V. rewrite V. now apply S.
    - intros a b y Y Same.
      rewrite (reads _ _ S a b y), (reads _ _ S (make_false a l) (make_false b l) y); auto.
      intros v ? ?. unfold make_false, update. destruct (v == _); auto.
  Qed.

  Lemma exit_stays a x : value (s a) x = true -> In x exits \/
    depends p (var_of l) (var_of x) = false ->
    value (mixed a) x = true.
  Proof.
    intros Sat Why. rewrite <- Sat. apply value_same. unfold mixed.
    replace (literal _ _) with x by (destruct x; cbn in *; now destruct (s a v)).
    destruct (is_universal p (var_of x)) eqn:X; auto. destruct (contains_spec x exits); auto.
    apply (ignores _ _ _ _ _ _ S); [congruence | rewrite <- depends_spec; tauto].
  Qed.

  Lemma false_answer_stays a x : value (s (make_false a l)) x = true -> x <> neg l ->
    value (mixed a) x = true \/ In (neg x) exits /\ value (s a) x = false.
  Proof.
    intros Sat N. destruct (value (s a) x) eqn:Now.
    - left. destruct x; cbn in *; unfold mixed; now destruct (_ || _).
    - destruct (contains_spec (neg x) exits) as [|No]; auto. left. rewrite <- Sat.
      apply value_same. unfold mixed.
      replace (literal _ _) with (neg x) by (destruct x; cbn in *; now destruct (s a v)).
      destruct (contains_spec (neg x) exits); [easy|].
      destruct (is_universal p (var_of x)) eqn:X; auto.
      symmetry. apply (ignores _ _ _ _ _ _ S); [|unfold depends_on; cbn; now rewrite X].
      intros [->|]%same_var; auto. now rewrite (value_keeps _ _ _ _ S), value_make_false in Sat.
  Qed.

  Lemma entered a entry n c x : In entry (neg l :: map neg exits) -> lookup m n = Some c ->
    In entry c ->
    In x c -> x <> entry -> value (s a) x = true -> value (mixed a) x = true.
  Proof.
    intros Entry Found Hin X N Sat. apply exit_stays; auto.
    pose proof (forallb_In _ _ _ Closed Entry) as H.
    apply (forallb_In _ _ (n, c)) in H; [|now apply In_having].
    apply (forallb_In _ _ x) in H; auto. rewrite !orb_true_iff, mem_set_of, negb_true_iff in H.
    destruct (equal_spec x entry); intuition discriminate.
  Qed.

  Lemma mixed_wins a : models m (mixed a).
  Proof.
    intros n c Found. destruct (Wins a n c Found) as (x & X & Sat).
    destruct (contains_spec (neg l) c) as [Start|N].
    - exists x. split; auto.
      destruct (equal_spec x (neg l)) as [->|]; [|eapply entered; eauto; now left].
      apply exit_stays; auto. right. rewrite depends_spec, var_of_neg. unfold depends_on. cbn.
      now rewrite U.
    - destruct (Wins (make_false a l) n c Found) as (y & Y & Answer).
      apply false_answer_stays in Answer as [|[Exit Unsat]]; [now exists y | | congruence].
      exists x. split; auto. apply (entered a y n c); auto; [|congruence].
      right. rewrite <- (neg_neg y). now apply in_map.
  Qed.

  Lemma mixed_needs_no_literal a n c : lookup m n = Some c -> ~ In (neg l) c ->
    (forall x, In x c -> ~ In (neg x) exits) -> satisfies (mixed a) (without l c).
  Proof.
    intros Found N Apart. destruct (Wins (make_false a l) n c Found) as (x & X & Sat). exists x.
    split.
    - apply In_without. split; auto. intros ->.
      now rewrite (value_keeps _ _ _ _ S), value_make_false in Sat.
    - apply false_answer_stays in Sat as [|[[]%Apart _]]; congruence.
  Qed.
End Mixing.

(** One set of exits serves all the clauses [ns]. *)
Definition off_the_paths (p : prefix) (m : matrix) (l : lit) (exits : clause) (ns : list int) :
  bool :=
  let E := set_of exits in
  is_universal p (var_of l) && closed p m l exits &&
  forallb (fun n => match lookup m n with
    | Some c => negb (contains (neg l) c) && forallb (fun x => negb (mem_neg x E)) c
    | None => false
    end) ns.

Definition shorten_all (m : matrix) (ns : list int) (l : lit) : matrix :=
  fold_left (fun m n => shorten m n l) ns m.

Lemma models_shorten_all l a ns : forall m, models (shorten_all m ns l) a <->
  models m a /\ forall n c, In n ns -> lookup m n = Some c -> satisfies a (without l c).
Proof.
  induction ns as [|k ns IH]; intro m; [cbn; tauto|].
  change (shorten_all m (k :: ns) l) with (shorten_all (shorten m k l) ns l).
  rewrite IH, models_shorten. setoid_rewrite lookup_shorten. split.
  - intros [[Models First] Others]. split; auto. intros n c Hin E. specialize (Others n c).
    destruct (same_spec n k) as [->|]; auto. destruct Hin; [congruence | auto].
  - intros [Models All]. split; [eauto with datatypes|]. intros n c Hin.
    destruct (same_spec n k) as [->|]; [|eauto with datatypes].
    destruct (lookup m k) as [d|] eqn:E; [|easy]. intros [= <-].
    apply (satisfies_incl _ (without l d)); [|eauto with datatypes]. intro x. rewrite !In_without.
    tauto.
Qed.

Theorem extended_reduction_sound p m l exits ns : off_the_paths p m l exits ns = true ->
  truth p m -> truth p (shorten_all m ns l).
Proof.
  intros [[U Closed]%andb_prop Apart]%andb_prop (s & S & Wins).
  exists (mixed p l exits s). split; [now apply mixed_strategy|]. intro a.
  apply models_shorten_all. split; [now apply mixed_wins|]. intros n c Hin Found.
  apply (forallb_In _ _ _ Apart) in Hin. rewrite Found in Hin.
  apply andb_prop in Hin as [Plain Far].
  apply (mixed_needs_no_literal p m) with (n := n); auto.
  - now destruct (contains_spec (neg l) c).
  - intros x X. apply (forallb_In _ _ _ Far) in X. rewrite <- mem_set_of, <- mem_neg_spec.
    now destruct mem_neg.
Qed.
