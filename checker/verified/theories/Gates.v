(** Reading clauses as the definitions of gates. Negation and responses both do that.

    Given an order of some variables, each clause is *owned* by the literal of the last one that it
    holds. A gate makes one of its literals true just if a clause that this owns needs it. That
    satisfies those clauses, and of the others the ones that clash with all of them. *)

From Verified Require Import Basics Tables Games Prefix Matrix.

Record gate := { variable : var; positive : list clause; negative : list clause }.

Definition owned (g : gate) (b : bool) : list clause := if b then positive g else negative g.

(** Gates are listed from the last to the first. [rest] has the clauses without an owner. *)
Fixpoint clauses_of (gs : list gate) (rest : list clause) : list clause :=
  match gs with [] => rest | g :: earlier =>
    positive g ++ negative g ++ clauses_of earlier rest end.

Fixpoint layered (gs : list gate) (rest : list clause) : Prop :=
  match gs with
  | [] => True
  | g :: earlier =>
    (forall b c, In c (owned g b) -> In (literal (variable g) b) c) /\
    (forall c x, In c (clauses_of earlier rest) -> In x c -> var_of x <> variable g) /\
    layered earlier rest
  end.

Lemma In_clauses_of g gs rest c :
  In c (clauses_of (g :: gs) rest) <-> (exists b, In c (owned g b)) \/ In c (clauses_of gs rest).
Proof.
  cbn. rewrite !in_app_iff. split; [|intros [[[] ?]|]; auto].
  intros [|[|]]; auto; left; [exists true | exists false]; auto.
Qed.

Definition forget_all (m : matrix) (ns : list int) : matrix := fold_left forget ns m.

Lemma lookup_forget_all n c ns : forall m,
  lookup (forget_all m ns) n = Some c <-> lookup m n = Some c /\ ~ In n ns.
Proof.
  unfold forget_all. induction ns as [|k ns IH]; intro m; cbn [fold_left In]; [tauto|].
  rewrite IH, lookup_forget. destruct (same_spec n k); intuition congruence.
Qed.

Fixpoint peel (m : matrix) (vs : list var) : list gate * list clause :=
  match vs with
  | [] => ([], clauses m)
  | v :: earlier =>
    let pos := having m (Pos v) in
    let neg := having m (Neg v) in
    let (gs, rest) := peel (forget_all m (map fst (pos ++ neg))) earlier in
    ({| variable := v; positive := map snd pos; negative := map snd neg |} :: gs, rest)
  end.

Lemma peel_spec vs : forall m gs rest, peel m vs = (gs, rest) ->
  map variable gs = vs /\ layered gs rest /\ forall c, In c (clauses_of gs rest) <-> holds m c.
Proof.
  induction vs as [|v vs IH]; cbn [peel]; intros m gs rest E.
  { injection E as <- <-. cbn. auto using In_clauses. }
  destruct (peel _ vs) as [earlier left] eqn:Peeled. injection E as <- <-.
  apply IH in Peeled as (<- & Layered & Left). set (g := Build_gate _ _ _).
  assert (Owned : forall b c, In c (owned g b) <-> holds m c /\ In (literal v b) c).
  { intros b c. replace (owned g b) with (map snd (having m (literal v b))) by now destruct b.
    rewrite in_map_iff. split.
    - intros ([n d] & <- & []%In_having). split; [exists n|]; auto.
    - intros [[n ?] ?]. exists (n, c). now rewrite In_having. }
  assert (Others : forall c, In c (clauses_of earlier left) <-> holds m c /\
    forall b, ~ In (literal v b) c).
  { intro c. rewrite Left. unfold holds. setoid_rewrite lookup_forget_all. split.
    - intros (n & Found & N). split; eauto. intros b Hin. apply N, (in_map fst _ (n, c)).
      rewrite in_app_iff, !In_having. destruct b; auto.
    - intros [[n Found] N]. exists n. split; auto. intros ([k d] & <- & Hin)%in_map_iff.
      rewrite in_app_iff, !In_having in Hin. cbn in Found. rewrite Found in Hin.
      destruct Hin as [[[= <-] ?]|[[= <-] ?]]; [apply (N true) | apply (N false)]; auto. }
  split; auto. split; [split; [|split]|]; auto.
  - apply Owned.
  - intros c x [_ N]%Others Hin E. apply (N (sign x)). cbn in E. rewrite <- E. now destruct x.
  - intro c. rewrite In_clauses_of, Others. setoid_rewrite Owned.
    clear. destruct (classic (exists b, In (literal v b) c)); firstorder.
Qed.

(** * The value of a gate *)

Definition needs (a : assignment) (v : var) (c : clause) : bool :=
  forallb (fun x => var_of x == v || negb (value a x)) c.

Definition evaluate (g : gate) (b : bool) (a : assignment) : assignment :=
  update a (variable g) (Bool.eqb b (existsb (needs a (variable g)) (owned g b))).

(** Whether [c] clashes, on another variable, with each clause that the literal with sign [b] owns.
    *)
Definition is_guarded (g : gate) (b : bool) (c : clause) : bool :=
  let own := set_of c in
  forallb (existsb (fun x => mem_neg x own && negb (var_of x == variable g))) (owned g b).

Lemma evaluate_satisfies g b a c :
  (forall b c, In c (owned g b) -> In (literal (variable g) b) c) ->
  In c (owned g b) \/ In c (owned g (negb b)) /\ is_guarded g b c = true ->
    satisfies (evaluate g b a) c.
Proof.
  intros Owns Kind. unfold evaluate. set (v := variable g) in *. destruct (existsb _ _) eqn:Needed.
  - destruct Kind as [Own%Owns|[_ Guard]].
    + exists (literal v b). split; auto. destruct b; cbn; now rewrite update_same.
    + apply existsb_exists in Needed as (d & D & Needs).
      apply (forallb_In _ _ _ Guard), existsb_exists in D as (x & X & [Clash Other]%andb_prop).
      apply (forallb_In _ _ _ Needs) in X. fold v in Other.
      destruct (same_spec (var_of x) v); [easy|].
      rewrite mem_neg_spec, mem_set_of in Clash. exists (neg x).
      now rewrite value_neg, value_update.
  - destruct Kind as [Own|[Own%Owns _]].
    + apply NNPP. intro Unsat. apply not_true_iff_false in Needed. apply Needed, existsb_exists.
      exists c. split; auto.
      apply forallb_forall. intros x X. destruct (same_spec (var_of x) v); auto.
      apply (unsatisfied _ _ _ Unsat) in X. rewrite value_update in X by auto. now rewrite X.
    + exists (literal v (negb b)). split; auto. destruct b; cbn; now rewrite update_same.
Qed.

Lemma evaluate_keeps g b a c : (forall x, In x c -> var_of x <> variable g) ->
  satisfies a c -> satisfies (evaluate g b a) c.
Proof. intro Other. apply satisfies_same. intros. symmetry. apply update_other. auto. Qed.

Lemma needs_reads v cs a b : (forall c x, In c cs -> In x c -> var_of x <> v ->
  a (var_of x) = b (var_of x)) ->
  existsb (needs a v) cs = existsb (needs b v) cs.
Proof.
  induction cs as [|c cs IH]; intro Same; cbn; auto. f_equal; [|eauto with datatypes].
  generalize (fun x => Same c x (or_introl eq_refl)). clear.
  induction c as [|x c IH]; intro Same; cbn; auto.
  f_equal; [|auto with datatypes]. destruct (same_spec (var_of x) v); auto.
  rewrite (value_same a b); auto with datatypes.
Qed.
