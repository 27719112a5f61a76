(** Numbered clauses that rewrites can change, with an index from literals to numbers.

    The index may list too much. That it lists enough is part of the type. *)

From Verified Require Import Basics Tables Games Prefix.

Definition index := (table (list int) * table (list int))%type.

Definition listed (i : index) (l : lit) : list int :=
  match l with Pos v => get [] (fst i) v | Neg v => get [] (snd i) v end.

Definition relist (i : index) (l : lit) (ns : list int) : index :=
  match l with Pos v => (set (fst i) v ns, snd i) | Neg v => (fst i, set (snd i) v ns) end.

Lemma listed_relist i l ns x : listed (relist i l ns) x = if equal x l then ns else listed i x.
Proof. destruct l, x; cbn; now rewrite ?get_set. Qed.

Fixpoint enlist (n : int) (c : clause) (i : index) : index :=
  match c with [] => i | l :: rest => enlist n rest (relist i l (n :: listed i l)) end.

Lemma listed_enlist n k x c : forall i, k = n /\ In x c \/
  In k (listed i x) -> In k (listed (enlist n c i) x).
Proof.
  induction c as [|l c IH]; cbn; intros i H; [tauto|]. apply IH. rewrite listed_relist.
  destruct (equal_spec x l) as [->|]; cbn; intuition congruence.
Qed.

Record matrix := {
  entries : table (option clause);
  occurrences : index;
  numbers : list int; (* the latest first *)
  complete : forall n c, get None entries n = Some c ->
    In n numbers /\ forall l, In l c -> In n (listed occurrences l) }.

Definition lookup (m : matrix) (n : int) : option clause := get None (entries m) n.
Definition holds (m : matrix) (c : clause) : Prop := exists n, lookup m n = Some c.
Definition models (m : matrix) (a : assignment) : Prop :=
  forall n c, lookup m n = Some c -> satisfies a c.
Definition truth (p : prefix) (m : matrix) : Prop := wins (game_of p) (models m).

(** * Changes *)

Definition empty : matrix.
Proof. refine {| entries := blank; occurrences := (blank, blank); numbers := [] |}.
now intro; rewrite get_blank. Defined.

Definition enter (m : matrix) (n : int) (c : clause) : matrix.
Proof.
  refine {| entries := set (entries m) n (Some c); occurrences := enlist n c (occurrences m);
            numbers := n :: numbers m |}.
  abstract (intros k d; rewrite get_set; destruct (same_spec k n) as [->|];
    [intros [= <-] | intros []%complete]; split; auto using listed_enlist with datatypes).
Defined.

Definition forget (m : matrix) (n : int) : matrix.
Proof.
  refine {| entries := set (entries m) n None; occurrences := occurrences m; numbers :=
    numbers m |}.
  abstract (intros k d; rewrite get_set; destruct (k == n); [easy | apply complete]).
Defined.

Definition shorten (m : matrix) (n : int) (l : lit) : matrix.
Proof.
  refine {| entries := set (entries m) n (option_map (without l) (lookup m n));
            occurrences := occurrences m; numbers := numbers m |}.
  abstract (intros k d; rewrite get_set; destruct (same_spec k n) as [->|]; [|apply complete];
    destruct (lookup m n) eqn:E; [|easy]; intros [= <-]; apply complete in E as [];
    split; [|intros x []%In_without]; auto).
Defined.

Lemma lookup_enter m n c k : lookup (enter m n c) k = if k == n then Some c else lookup m k.
Proof. apply get_set. Qed.

Lemma lookup_forget m n k : lookup (forget m n) k = if k == n then None else lookup m k.
Proof. apply get_set. Qed.

Lemma lookup_shorten m n l k :
  lookup (shorten m n l) k = if k == n then option_map (without l) (lookup m n) else lookup m k.
Proof. apply get_set. Qed.

Lemma models_enter m n c a : lookup m n = None -> models (enter m n c) a <-> models m a /\
  satisfies a c.
Proof.
  intro Free. unfold models. setoid_rewrite lookup_enter. split.
  - intro H. split; [|apply (H n); now rewrite same_refl].
    intros k d E. apply (H k). destruct (same_spec k n); congruence.
  - intros [H C] k d. destruct (k == n); [congruence | apply H].
Qed.

Lemma models_forget m n c a : lookup m n = Some c -> models m a <-> models (forget m n) a /\
  satisfies a c.
Proof.
  intro Found. unfold models. setoid_rewrite lookup_forget. split.
  - intro H. split; eauto. intros k d. destruct (k == n); [easy | apply H].
  - intros [H C] k d E. specialize (H k d). destruct (same_spec k n); [congruence | auto].
Qed.

Lemma models_shorten m n l a :
  models (shorten m n l) a <-> models m a /\ forall c, lookup m n = Some c ->
    satisfies a (without l c).
Proof.
  unfold models. setoid_rewrite lookup_shorten. split.
  - intro H. assert (Short : forall c, lookup m n = Some c -> satisfies a (without l c)).
    { intros c E. apply (H n). now rewrite same_refl, E. }
    split; auto. intros k d E. specialize (H k d). destruct (same_spec k n) as [->|]; auto.
    apply (satisfies_incl _ (without l d)); auto. apply incl_filter.
  - intros [H Short] k d. destruct (k == n); [|apply H]. destruct (lookup m n); [|easy].
    intros [= <-]. auto.
Qed.

(** * Questions *)

Fixpoint select (m : matrix) (wanted : clause ->
  bool) (ns : list int) (found : list (int * clause)) :=
  match ns with
  | [] => found
  | n :: rest =>
    select m wanted rest match lookup m n with Some c => if wanted c then (n, c) :: found
      else found | None => found end
  end.

Lemma In_select m wanted n c ns : forall found,
  In (n, c) (select m wanted ns found) <-> In (n, c) found \/ In n ns /\ lookup m n = Some c /\
    wanted c = true.
Proof.
  induction ns as [|k ns IH]; cbn; intro found; [tauto|]. rewrite IH.
  destruct (lookup m k) as [d|] eqn:E; [destruct (wanted d) eqn:W|]; cbn;
    intuition congruence.
Qed.

Definition having (m : matrix) (l : lit) := select m (contains l) (listed (occurrences m) l) [].
Definition numbered (m : matrix) := select m (fun _ => true) (numbers m) [].
Definition clauses (m : matrix) : list clause := map snd (numbered m).

Lemma In_having m l n c : In (n, c) (having m l) <-> lookup m n = Some c /\ In l c.
Proof.
  unfold having. rewrite In_select, <- (reflect_iff _ _ (contains_spec l c)). cbn.
  pose proof (complete m n c). firstorder.
Qed.

Lemma In_numbered m n c : In (n, c) (numbered m) <-> lookup m n = Some c.
Proof. unfold numbered. rewrite In_select. cbn. pose proof (complete m n c). tauto. Qed.

Lemma In_clauses m c : In c (clauses m) <-> holds m c.
Proof.
  unfold clauses, holds. rewrite in_map_iff. setoid_rewrite <- In_numbered.
  split; [intros ([n d] & <- & H) | intros (n & H); exists (n, c)]; eauto.
Qed.

Lemma models_clauses m a : models m a <-> satisfies_all (clauses m) a.
Proof. unfold satisfies_all. setoid_rewrite In_clauses. firstorder. Qed.

(** Takes the numbers that are out of date off the literal's list. *)
Definition tidy (m : matrix) (l : lit) : matrix.
Proof.
  refine {| entries := entries m; numbers := numbers m;
            occurrences := relist (occurrences m) l (map fst (having m l)) |}.
  abstract (intros n c E; destruct (complete m n c E); split; auto; intros x Hin;
    rewrite listed_relist;
    destruct (equal_spec x l) as [->|]; auto; now apply (in_map fst _ (n, c)), In_having).
Defined.

Definition occurs (m : matrix) (v : var) : bool :=
  let is_in l := existsb (fun n => match lookup m n with Some c => contains l c | None => false end)
                         (listed (occurrences m) l) in
  is_in (Pos v) || is_in (Neg v).

Definition variables (m : matrix) : list var :=
  keys (fst (occurrences m)) ++ keys (snd (occurrences m)).

Definition used (m : matrix) (v : var) : Prop :=
  exists n c l, lookup m n = Some c /\ In l c /\ var_of l = v.

Lemma used_occurs m v : used m v -> occurs m v = true /\ In v (variables m).
Proof.
  intros (n & c & l & E & Hin & <-). pose proof (proj2 (complete m n c E) l Hin) as Listed. split.
  - apply orb_true_iff. destruct l; [left|right]; apply existsb_exists; exists n; rewrite E;
      split; auto; now apply (reflect_iff _ _ (contains_spec _ _)).
  - apply in_or_app. destruct l; [left|right]; apply (In_keys []); cbn in *; intro N;
      now rewrite N in Listed.
Qed.

Lemma models_used m p q : (forall v, used m v -> p v = q v) -> models m p -> models m q.
Proof.
  intros Same H n c E. apply (satisfies_same p); eauto. intros l ?. apply Same. now exists n, c, l.
Qed.

(** * Numbering a list of clauses from 1 *)

Fixpoint enter_all (m : matrix) (n : int) (cs : list clause) : option matrix :=
  match cs with
  | [] => Some m
  | c :: rest => match lookup m n with None => enter_all (enter m n c) (next n) rest | Some _ =>
    None end
  end.
Definition load (cs : list clause) : option matrix := enter_all empty one cs.

Lemma models_load cs m a : load cs = Some m -> models m a <-> satisfies_all cs a.
Proof.
  assert (H : forall start n, enter_all start n cs = Some m -> models m a <-> models start a /\
    satisfies_all cs a).
  { unfold satisfies_all. induction cs as [|c cs IH]; cbn; intros start n H;
      [injection H as <-; intuition|].
    destruct (lookup start n) eqn:E; [easy|]. rewrite (IH _ _ H), models_enter by auto.
    intuition (subst; auto). }
  intros ->%H. split; [tauto|]. split; auto. intro n. unfold lookup. cbn. now rewrite get_blank.
Qed.

Global Opaque enter forget shorten.
