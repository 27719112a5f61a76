(** Ways to make one strategy out of another, for any dependency sets. *)

From Verified Require Import Basics.

(** The claim is [true] or [false]. Each rule is proved in this form: if the claim is wrong before
    the step, then it is wrong after it. A finished proof leaves no way to be wrong. *)
Definition wrong (claim : bool) (truth : Prop) : Prop := if claim then ~ truth else truth.

Lemma wrong_passes (claim : bool) (P Q : Prop) :
  (claim = true -> Q -> P) -> (claim = false -> P -> Q) -> wrong claim P -> wrong claim Q.
Proof. destruct claim; cbn; tauto. Qed.

Lemma wrong_iff claim P Q : (P <-> Q) -> wrong claim P -> wrong claim Q.
Proof. destruct claim; cbn; tauto. Qed.

Lemma wins_weaken G (W W' : assignment -> Prop) : (forall p, W p -> W' p) -> wins G W -> wins G W'.
Proof. intros H (s & S & Goal). exists s. auto. Qed.

(** The value of [v] is known when [y] is chosen. *)
Definition known (G : game) (v y : var) : Prop :=
  if universal G v then sees G y v = true
  else forall u, universal G u = true -> sees G v u = true -> sees G y u = true.

Lemma known_self G y : universal G y = false -> known G y y.
Proof. unfold known. now intros ->. Qed.

Lemma known_same G s v y a b : strategy G s -> known G v y ->
  (forall u, universal G u = true -> sees G y u = true -> a u = b u) -> s a v = s b v.
Proof.
  unfold known. intros S K Same. destruct (universal G v) eqn:U.
  - rewrite !(keeps _ _ S); auto.
  - apply S; auto.
Qed.

(** An existential may get any new function of what it knows. *)
Lemma redefine G s y (f : assignment -> bool) : strategy G s -> universal G y = false ->
  (forall p q, (forall v, known G v y -> p v = q v) -> f p = f q) ->
  strategy G (fun a => update (s a) y (f (s a))).
Proof.
  intros S Y Local. split.
  - intros a u U. rewrite update_other by congruence. now apply S.
  - intros a b z Z Same. unfold update. destruct (same_spec z y) as [->|]; [|now apply S].
    apply Local. intros v K. now apply (known_same G s v y).
Qed.

(** In particular it may make its literal true under a condition that it knows. *)
Lemma repair G s l (needed : assignment -> Prop) : strategy G s -> universal G (var_of l) = false ->
  (forall p q, (forall v, known G v (var_of l) -> p v = q v) -> needed p -> needed q) ->
  strategy G (fun a => if decide (needed (s a)) then make_true (s a) l else s a).
Proof.
  intros S Y Local. set (f p := if decide (needed p) then sign l else p (var_of l)).
  replace (fun a => _) with (fun a => update (s a) (var_of l) (f (s a))).
  - apply redefine; auto. intros p q Same. unfold f.
    rewrite (decide_iff (needed p) (needed q)), Same; auto using known_self.
    split; apply Local; auto. symmetry. auto.
  - extensionality a. unfold f. destruct decide; auto using update_idle.
Qed.

Definition depends_on (G : game) (v u : var) : bool := negb (universal G v) && sees G v u.

Lemma ignores G s a u b v : strategy G s -> v <> u -> depends_on G v u = false ->
  s (update a u b) v = s a v.
Proof.
  unfold depends_on. intros S N D. destruct (universal G v) eqn:U.
  - rewrite !(keeps _ _ S), update_other; auto.
  - apply S; auto. intros w _ Seen. apply update_other. cbn in D. congruence.
Qed.

Lemma value_keeps G s a l : strategy G s -> universal G (var_of l) = true ->
  value (s a) l = value a l.
Proof. intros S U. now apply value_same, S. Qed.

(** Two games that agree on the variables of the goal have the same winner. *)
Lemma transfer G H (used : var -> Prop) (goal : assignment -> Prop) :
  (forall p q, (forall v, used v -> p v = q v) -> goal p -> goal q) ->
  (forall v, used v -> universal G v = universal H v) ->
  (forall y u, used y -> used u -> universal G y = false -> universal G u = true ->
               sees G y u = true -> sees H y u = true) ->
  wins G goal -> wins H goal.
Proof.
  intros Local Owner Sight (s & S & Goal). set (cut a v := decide (used v) && a v).
  exists (fun a v => if universal H v then a v else cut (s (cut a)) v). split; [split|].
  - now intros a u ->.
  - intros a b y Y Same. rewrite Y. unfold cut at 1 3. destruct (decide_spec (used y)); auto.
    rewrite <- Owner in Y by auto. apply S; auto. intros v U Seen. unfold cut.
    destruct (decide_spec (used v)); auto. apply Same; auto. now rewrite <- Owner.
  - intro a. apply (Local (s (cut a))); auto. intros v Used. rewrite <- Owner by auto.
    destruct (universal G v) eqn:U; [rewrite (keeps _ _ S) by auto|];
      unfold cut; now destruct (decide_spec (used v)).
Qed.

Lemma transfer_both G H (used : var -> Prop) (goal : assignment -> Prop) :
  (forall p q, (forall v, used v -> p v = q v) -> goal p -> goal q) ->
  (forall v, used v -> universal G v = universal H v) ->
  (forall y u, used y -> used u -> universal G y = false -> universal G u = true ->
               (sees G y u = true <-> sees H y u = true)) ->
  wins G goal <-> wins H goal.
Proof.
  intros Local Owner Sight. split; apply transfer with (used := used); auto.
  - intros. now apply Sight.
  - symmetry. auto.
  - intros y u ? ?. rewrite <- !Owner by auto. intros. now apply Sight.
Qed.
