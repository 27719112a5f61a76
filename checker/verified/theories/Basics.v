(** Literals, assignments and machine integers: the facts that all other files use. *)

From Coq Require Uint63 ZArith.
From Coq Require Export Arith Lia ClassicalEpsilon FunctionalExtensionality.
From Verified Require Export Meaning.

(** * Checks, which give [None] if they fail *)

Notation "'require' b 'in' e" := (if b then e else None) (at level 200, only parsing).
Notation "'let?' x := e 'in' f" := (match e with Some x => f | None => None end)
  (at level 200, x pattern, only parsing).

(** Takes the outermost check off a hypothesis that says that all have passed. *)
Tactic Notation "passed" hyp(H) "as" simple_intropattern(x) ident(E) :=
  match type of H with
  | match ?e with _ => _ end = Some _ => destruct e as [x|] eqn:E; [|discriminate H]
  end.
Tactic Notation "passed" hyp(H) ident(E) :=
  match type of H with
  | (if ?b then _ else _) = Some _ => destruct b eqn:E; [|discriminate H]
  end.

Lemma forallb_In {A} (f : A -> bool) xs x : forallb f xs = true -> In x xs -> f x = true.
Proof. rewrite forallb_forall. auto. Qed.

(** Proofs may ask any question. The checker cannot: this has no program. *)
Definition decide (P : Prop) : bool := if excluded_middle_informative P then true else false.

Lemma decide_spec P : reflect P (decide P).
Proof. unfold decide. destruct excluded_middle_informative; now constructor. Qed.

Lemma decide_iff P Q : (P <-> Q) -> decide P = decide Q.
Proof. destruct (decide_spec P), (decide_spec Q); tauto. Qed.

(** * Machine integers *)

Lemma same_spec (v w : int) : reflect (v = w) (v == w).
Proof. apply iff_reflect. symmetry. apply Uint63.eqb_spec. Qed.

Lemma same_refl (v : int) : v == v = true.
Proof. now destruct (same_spec v v). Qed.

Module Numerals.
  Import Uint63.
  Definition zero := 0%uint63.
  Definition one := 1%uint63.
  Definition next (i : int) := (i + 1)%uint63.
End Numerals.
Export Numerals.

Notation below := PrimInt63.ltb.

(** Proofs see an integer as a natural number. It is sealed, so that no tactic computes it. *)
Lemma integers_count : { nat_of : int -> nat |
  (forall i j, nat_of i < nat_of j <-> below i j = true) /\
  (forall i j, nat_of i = nat_of j -> i = j) /\ exists n, forall i, nat_of i < n }.
Proof.
  exists (fun i => BinInt.Z.to_nat (Uint63.to_Z i)). split; [|split].
  - intros i j. rewrite Uint63.ltb_spec.
    pose proof (Uint63.to_Z_bounded i). pose proof (Uint63.to_Z_bounded j). lia.
  - intros i j ?. apply Uint63.to_Z_inj.
    pose proof (Uint63.to_Z_bounded i). pose proof (Uint63.to_Z_bounded j). lia.
  - exists (BinInt.Z.to_nat Uint63.wB). intro i. pose proof (Uint63.to_Z_bounded i). lia.
Qed.

Definition nat_of : int -> nat := proj1_sig integers_count.

Lemma below_spec i j : reflect (nat_of i < nat_of j) (below i j).
Proof. apply iff_reflect, (proj2_sig integers_count). Qed.

Lemma nat_of_injective i j : nat_of i = nat_of j -> i = j.
Proof. apply (proj2_sig integers_count). Qed.

Lemma nat_of_bounded : exists n, forall i, nat_of i < n.
Proof. apply (proj2_sig integers_count). Qed.

Global Opaque nat_of.

Definition larger (i j : int) : int := if below i j then j else i.

Lemma larger_spec i j : nat_of (larger i j) = max (nat_of i) (nat_of j).
Proof. unfold larger. destruct (below_spec i j); lia. Qed.

Definition among (u : var) (vs : list var) : bool := existsb (fun v => v == u) vs.

Lemma among_In u vs : among u vs = true <-> In u vs.
Proof.
  unfold among. rewrite existsb_exists. split.
  - intros (v & Hin & E). now destruct (same_spec v u) as [<-|].
  - exists u. now rewrite same_refl.
Qed.

(** * Literals *)

Definition var_of (l : lit) : var := match l with Pos v | Neg v => v end.
Definition sign (l : lit) : bool := match l with Pos _ => true | Neg _ => false end.
Definition neg (l : lit) : lit := match l with Pos v => Neg v | Neg v => Pos v end.
Definition literal (v : var) (b : bool) : lit := if b then Pos v else Neg v.

Definition equal (x y : lit) : bool :=
  match x, y with Pos v, Pos w | Neg v, Neg w => v == w | _, _ => false end.

Lemma equal_spec x y : reflect (x = y) (equal x y).
Proof.
  destruct x as [v|v], y as [w|w]; cbn; try destruct (same_spec v w); constructor; congruence.
Qed.

Lemma neg_neg l : neg (neg l) = l.
Proof. now destruct l. Qed.

Lemma var_of_neg l : var_of (neg l) = var_of l.
Proof. now destruct l. Qed.

Lemma same_var x l : var_of x = var_of l -> x = l \/ x = neg l.
Proof. destruct x, l; cbn; intros ->; auto. Qed.

Lemma value_neg a l : value a (neg l) = negb (value a l).
Proof. destruct l; cbn; auto using negb_involutive_reverse. Qed.

Lemma value_same a b l : a (var_of l) = b (var_of l) -> value a l = value b l.
Proof. destruct l; cbn; congruence. Qed.

Fixpoint contains (l : lit) (c : clause) : bool :=
  match c with [] => false | x :: rest => equal x l || contains l rest end.

Lemma contains_spec l c : reflect (In l c) (contains l c).
Proof.
  induction c as [|x c IH]; cbn; [now constructor|].
  destruct (equal_spec x l), IH; constructor; tauto.
Qed.

Definition without (l : lit) (c : clause) : clause := filter (fun x => negb (equal x l)) c.

Lemma In_without x l c : In x (without l c) <-> In x c /\ x <> l.
Proof. unfold without. rewrite filter_In. destruct (equal_spec x l); cbn; intuition congruence. Qed.

(** * Changing one variable *)

Definition update (a : assignment) (v : var) (b : bool) : assignment :=
  fun w => if w == v then b else a w.

Lemma update_same a v b : update a v b v = b.
Proof. unfold update. now rewrite same_refl. Qed.

Lemma update_other a v b w : w <> v -> update a v b w = a w.
Proof. unfold update. now destruct (same_spec w v). Qed.

Lemma update_idle a v : update a v (a v) = a.
Proof. extensionality w. unfold update. now destruct (same_spec w v) as [->|]. Qed.

Lemma value_update a v b x : var_of x <> v -> value (update a v b) x = value a x.
Proof. intro. now apply value_same, update_other. Qed.

Definition make_true (a : assignment) (l : lit) : assignment := update a (var_of l) (sign l).
Definition make_false (a : assignment) (l : lit) : assignment :=
  update a (var_of l) (negb (sign l)).

Lemma value_make_true a l : value (make_true a l) l = true.
Proof. unfold make_true. destruct l; cbn; now rewrite update_same. Qed.

Lemma value_make_false a l : value (make_false a l) l = false.
Proof. unfold make_false. destruct l; cbn; now rewrite update_same. Qed.

Lemma make_false_idle a l : value a l = false -> make_false a l = a.
Proof.
  intro H. rewrite <- (update_idle a (var_of l)) at 2. unfold make_false. f_equal.
  destruct l; cbn in *; now destruct (a v).
Qed.

(** * Clauses *)

Lemma satisfies_same a b c :
  (forall l, In l c -> a (var_of l) = b (var_of l)) -> satisfies a c -> satisfies b c.
Proof. intros Same (l & Hin & Hl). exists l. now rewrite <- (value_same a b) by auto. Qed.

Lemma satisfies_incl a c d : incl c d -> satisfies a c -> satisfies a d.
Proof. intros Hi (l & ? & ?). exists l. auto. Qed.

Lemma unsatisfied a c l : ~ satisfies a c -> In l c -> value a l = false.
Proof. intros N Hin. apply not_true_is_false. intro. apply N. now exists l. Qed.

(** Making a literal true harms only the clauses that need its negation. *)
Lemma satisfies_make_true a l c :
  satisfies a c ->
  (In (neg l) c -> exists x, In x c /\ var_of x <> var_of l /\ value a x = true) ->
  satisfies (make_true a l) c.
Proof.
  intros (x & Hin & Hx) Other. destruct (same_spec (var_of x) (var_of l)) as [E|E].
  - destruct (same_var _ _ E) as [->| ->].
    + exists l. now rewrite value_make_true.
    + destruct (Other Hin) as (y & ? & ? & ?). exists y. unfold make_true. now rewrite value_update.
  - exists x. unfold make_true. now rewrite value_update.
Qed.
