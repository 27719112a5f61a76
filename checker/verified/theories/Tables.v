(** Finite maps from machine integers, and sets of literals.

    A [tree] is a digital search tree: each node holds a key, and two bits of the sought key choose
    the child. Its laws hold whatever those bits are, so they need no arithmetic. *)

From Coq Require Uint63.
From Verified Require Import Basics.

Module Bits.
Import Uint63.
Definition low_bit (path : int) : bool := (path land 1)%uint63 == 0%uint63.
Definition second_bit (path : int) : bool := (path land 2)%uint63 == 0%uint63.
Definition onward (path : int) : int := (path >> 2)%uint63.
Definition page (key : int) : int := (key >> 8)%uint63.
End Bits.
Export Bits.
Arguments low_bit : simpl never.
Arguments second_bit : simpl never.
Arguments onward : simpl never.

Section Trees.
  Context {A : Type}.

  Inductive tree := Leaf | Node (k : int) (x : A) (a b c d : tree).

  Fixpoint seek (default : A) (t : tree) (key path : int) : A :=
    match t with
    | Leaf => default
    | Node k x a b c d =>
      if key == k then x
      else if low_bit path
      then if second_bit path then seek default a key (onward path)
        else seek default b key (onward path)
      else if second_bit path then seek default c key (onward path)
        else seek default d key (onward path)
    end.

  Fixpoint put (t : tree) (key path : int) (y : A) : tree :=
    match t with
    | Leaf => Node key y Leaf Leaf Leaf Leaf
    | Node k x a b c d =>
      if key == k then Node k y a b c d
      else if low_bit path
      then if second_bit path then Node k x (put a key (onward path) y) b c d
           else Node k x a (put b key (onward path) y) c d
      else if second_bit path then Node k x a b (put c key (onward path) y) d
           else Node k x a b c (put d key (onward path) y)
    end.

  Lemma seek_put_same default t key y : forall path, seek default (put t key path y) key path = y.
  Proof.
    induction t as [|k x a IHa b IHb c IHc d IHd]; intro path; cbn; [now rewrite same_refl|].
    destruct (key == k) eqn:E, (low_bit path) eqn:L, (second_bit path) eqn:S; cbn;
      rewrite ?E, ?L, ?S; auto.
  Qed.

  Lemma seek_put_other default t key key' y : key' <> key ->
    forall path path', seek default (put t key path y) key' path' = seek default t key' path'.
  Proof.
    intro N. induction t as [|k x a IHa b IHb c IHc d IHd]; intros path path'; cbn.
    - now destruct (same_spec key' key), (low_bit path'), (second_bit path').
    - destruct (same_spec key k), (low_bit path), (second_bit path); cbn;
        destruct (same_spec key' k), (low_bit path'), (second_bit path'); auto; congruence.
  Qed.

  Definition find (default : A) (t : tree) (key : int) : A := seek default t key key.
  Definition store (t : tree) (key : int) (y : A) : tree := put t key key y.

  Lemma find_store default t key y key' :
    find default (store t key y) key' = if key' == key then y else find default t key'.
  Proof.
    destruct (same_spec key' key) as [->|]; [apply seek_put_same | now apply seek_put_other].
  Qed.

  Section Gathering.
    Context {B : Type} (f : int -> A -> list B -> list B).

    Fixpoint gather (t : tree) (found : list B) : list B :=
      match t with
      | Leaf => found
      | Node k x a b c d => gather a (gather b (gather c (gather d (f k x found))))
      end.

    Hypothesis only_adds : forall k x found, incl found (f k x found).

    Lemma gather_adds t : forall found, incl found (gather t found).
    Proof.
      induction t; cbn; intros found z Hz; auto. now apply IHt1, IHt2, IHt3, IHt4, only_adds.
    Qed.

    Lemma gather_finds default key z t :
      find default t key <> default -> (forall found, In z (f key (find default t key) found)) ->
      forall found, In z (gather t found).
    Proof.
      unfold find. generalize key at 2 5 as path.
      induction t as [|k x a IHa b IHb c IHc d IHd]; cbn; intros path Present Adds found; [easy|].
      destruct (same_spec key k) as [->|]; [now do 4 apply gather_adds|].
      destruct (low_bit path), (second_bit path).
      - eauto.
      - apply gather_adds. eauto.
      - do 2 apply gather_adds. eauto.
      - do 3 apply gather_adds. eauto.
    Qed.
  End Gathering.
End Trees.
Arguments tree : clear implicits.
Global Opaque find store.

(** * Large maps. Neighbouring keys share a page, which suits caches and the garbage collector. *)

Definition table (A : Type) := tree (tree A).
Definition blank {A} : table A := Leaf.
Definition get {A} (default : A) (t : table A) (key : int) : A :=
  find default (find Leaf t (page key)) key.
Definition set {A} (t : table A) (key : int) (y : A) : table A :=
  store t (page key) (store (find Leaf t (page key)) key y).
Definition keys {A} (t : table A) : list int :=
  gather (fun _ => gather (fun key _ found => key :: found)) t [].

Lemma get_blank {A} (default : A) key : get default blank key = default.
Proof. reflexivity. Qed.

Lemma get_set {A} (default : A) t key y key' :
  get default (set t key y) key' = if key' == key then y else get default t key'.
Proof.
  unfold get, set. rewrite find_store. destruct (same_spec (page key') (page key)) as [->|N].
  - apply find_store.
  - destruct (same_spec key' key); congruence.
Qed.

Lemma In_keys {A} (default : A) t key : get default t key <> default -> In key (keys t).
Proof.
  intro H. apply gather_finds with (default := Leaf) (key := page key).
  - intros. apply gather_adds. auto with datatypes.
  - intro E. apply H. unfold get. now rewrite E.
  - apply gather_finds with (default := default) (key := key); auto with datatypes.
Qed.
Global Opaque get set blank.

Definition marking (vs : list var) : table bool := fold_left (fun t v => set t v true) vs blank.

Lemma get_marking vs v : get false (marking vs) v = true <-> In v vs.
Proof.
  unfold marking. induction vs as [|w vs IH] using rev_ind; [cbn; now rewrite get_blank|].
  rewrite fold_left_app, in_app_iff, <- IH. cbn. rewrite get_set.
  destruct (same_spec v w); intuition congruence.
Qed.

(** * Sets of literals *)

Inductive signs := Neither | Positive | Negative | Both.
Definition litset := tree signs.
Definition nothing : litset := Leaf.

Definition has (b : bool) (s : signs) : bool :=
  match s with Neither => false | Positive => b | Negative => negb b | Both => true end.

Definition mem (l : lit) (s : litset) : bool := has (sign l) (find Neither s (var_of l)).
Definition mem_neg (l : lit) (s : litset) : bool := has (negb (sign l)) (find Neither s (var_of l)).

Definition add (l : lit) (s : litset) : litset :=
  let old := find Neither s (var_of l) in
  if has (sign l) old then s
  else store s (var_of l) match old with Neither => if sign l then Positive else Negative | _ =>
    Both end.

Definition clear (v : var) (s : litset) : litset := store s v Neither.

Fixpoint add_all (c : clause) (s : litset) : litset :=
  match c with [] => s | l :: rest => add_all rest (add l s) end.
Definition set_of (c : clause) : litset := add_all c nothing.

Definition members (s : litset) : clause :=
  gather (fun v x found => match x with
    | Neither => found | Positive => Pos v :: found | Negative => Neg v :: found
    | Both => Pos v :: Neg v :: found end) s [].

Lemma mem_nothing l : mem l nothing = false.
Proof. reflexivity. Qed.

Lemma mem_neg_spec l s : mem_neg l s = mem (neg l) s.
Proof. now destruct l. Qed.

Lemma mem_add x l s : mem x (add l s) = true <-> x = l \/ mem x s = true.
Proof.
  unfold mem, add. destruct (has (sign l) _) eqn:Old; [intuition congruence|]. rewrite find_store.
  destruct (same_spec (var_of x) (var_of l)) as [E|]; [|intuition congruence].
  destruct x as [v|v], l as [w|w]; cbn in *; subst v;
    destruct (find Neither s w); cbn in *; intuition congruence.
Qed.

Lemma mem_clear x v s : mem x (clear v s) = true <-> var_of x <> v /\ mem x s = true.
Proof.
  unfold mem, clear. rewrite find_store.
  destruct (same_spec (var_of x) v); cbn; intuition congruence.
Qed.

Lemma mem_add_all x c : forall s, mem x (add_all c s) = true <-> In x c \/ mem x s = true.
Proof. induction c; intro s; cbn; [tauto|]. rewrite IHc, mem_add. intuition. Qed.

Lemma mem_set_of x c : mem x (set_of c) = true <-> In x c.
Proof. unfold set_of. rewrite mem_add_all, mem_nothing. intuition discriminate. Qed.

Lemma In_members l s : mem l s = true -> In l (members s).
Proof.
  unfold mem. intro H. apply gather_finds with (default := Neither) (key := var_of l).
  - intros k [] found; auto with datatypes.
  - intro E. now rewrite E in H.
  - intro found. destruct l, (find Neither s _); cbn in *; auto; discriminate.
Qed.
Global Opaque mem mem_neg add clear members set_of nothing.

(** No variable has both polarities. *)
Definition consistent (c : clause) : bool :=
  let s := set_of c in forallb (fun l => negb (mem_neg l s)) c.

Lemma consistent_spec c l : consistent c = true -> In l c -> ~ In (neg l) c.
Proof.
  intros All Hin. pose proof (forallb_In _ _ l All Hin) as H. cbn in H.
  rewrite <- mem_set_of, <- mem_neg_spec. now destruct mem_neg.
Qed.
