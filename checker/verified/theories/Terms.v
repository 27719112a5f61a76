(** Terms: what a response gives an existential. Each is a constant, or a literal of a universal or
    of a gate. *)

From Coq Require Uint63.
From Verified Require Import Basics Tables.

Inductive term := Const (b : bool) | Lit (l : lit).

Definition meaning (a : assignment) (t : term) : bool :=
  match t with Const b => b | Lit l => value a l end.
Definition flip (t : term) : term :=
  match t with Const b => Const (negb b) | Lit l => Lit (neg l) end.

Lemma meaning_flip a t : meaning a (flip t) = negb (meaning a t).
Proof. destruct t; auto. apply value_neg. Qed.

(** A variable without a term stands for itself. *)
Definition terms := table (option term).
Definition term_of (T : terms) (l : lit) : term :=
  match get None T (var_of l) with None => Lit l | Some t => if sign l then t else flip t end.
Definition play (a : assignment) (T : terms) : assignment := fun v => meaning a (term_of T (Pos v)).

Lemma value_play a T l : value (play a T) l = meaning a (term_of T l).
Proof. unfold play, term_of. destruct l; cbn; destruct (get _ _ _); now rewrite ?meaning_flip. Qed.

Lemma play_set a T v t : play a (set T v (Some t)) = update (play a T) v (meaning a t).
Proof.
  extensionality w. unfold play, term_of, update. cbn. rewrite get_set. now destruct (w == v).
Qed.

Definition fix_all (T : terms) (ls : clause) : terms :=
  fold_left (fun T l => set T (var_of l) (Some (Const (sign l)))) ls T.

Lemma play_fix_all a v ls : forall T, play a (fix_all T ls) v = play a T v \/
  exists l, In l ls /\ var_of l = v /\ play a (fix_all T ls) v = sign l.
Proof.
  unfold fix_all. induction ls as [|l ls IH]; intro T; cbn [fold_left]; auto.
  destruct (IH (set T (var_of l) (Some (Const (sign l))))) as [->|(x & ? & ?)];
    [|eauto with datatypes].
  rewrite play_set. unfold update. destruct (same_spec v (var_of l)); eauto 6 with datatypes.
Qed.

(** * Conjunctions. A gate is found by a hash of its inputs, which are then compared. *)

Module Hashing.
  Import Uint63.
  Definition scramble (l : lit) : int :=
    let mix x := let y := (x * 6364136223846793005)%uint63 in (y lxor (y >> 29))%uint63 in
    mix (mix match l with Meaning.Pos v => (2 * v)%uint63 | Meaning.Neg v =>
      (2 * v + 1)%uint63 end).
  Definition hash (c : clause) : int := fold_left (fun h l => (h + scramble l)%uint63) c 0%uint63.
End Hashing.
Export Hashing.

Definition conjunctions := table (option (var * clause * litset)).

Definition respects (a : assignment) (C : conjunctions) : Prop :=
  forall h g inputs s, get None C h = Some (g, inputs, s) -> s = set_of inputs /\
    a g = forallb (value a) inputs.

Section Conjoining.
  Context {A : Type} (C : conjunctions) (f : A -> term).

  Definition gate_for (seen : litset) (kept : clause) : option term :=
    match kept with
    | [] => Some (Const true)
    | [l] => Some (Lit l)
    | _ =>
      let? (g, inputs, s) := get None C (hash kept) in
      require forallb (fun l => mem l seen) inputs && forallb (fun l => mem l s) kept in
      Some (Lit (Pos g))
    end.

  Fixpoint conjoin (xs : list A) (seen : litset) (kept : clause) : option term :=
    match xs with
    | [] => gate_for seen kept
    | x :: rest =>
      match f x with
      | Const true => conjoin rest seen kept
      | Const false => Some (Const false)
      | Lit l =>
        if mem l seen then conjoin rest seen kept
        else if mem_neg l seen then Some (Const false)
        else conjoin rest (add l seen) (l :: kept)
      end
    end.

  Lemma conjoin_spec a t xs : respects a C ->
    forall seen kept, (forall l, mem l seen = true <-> In l kept) ->
    conjoin xs seen kept = Some t -> meaning a t = forallb (value a) kept &&
      forallb (fun x => meaning a (f x)) xs.
  Proof.
    intro Respects. induction xs as [|x xs IH]; cbn [conjoin forallb]; intros seen kept Seen H.
    - rewrite andb_true_r. unfold gate_for in H. destruct kept as [|l [|k more]] eqn:E.
      1,2: injection H as <-; cbn; now rewrite ?andb_true_r.
      rewrite <- E in *. clear E. passed H as [[g inputs] s] Found. passed H Same.
      injection H as <-.
      apply Respects in Found as [-> Gate]. cbn. rewrite Gate. apply eq_true_iff_eq.
      rewrite andb_true_iff, !forallb_forall in *. setoid_rewrite Seen in Same.
      setoid_rewrite mem_set_of in Same. firstorder.
    - destruct (f x) as [[]|l]; cbn [meaning];
        [eauto | injection H as <-; now rewrite andb_false_r |].
      destruct (mem l seen) eqn:M; [|destruct (mem_neg l seen) eqn:N].
      + rewrite (IH _ _ Seen H). destruct (forallb (value a) kept) eqn:All; auto.
        now rewrite (forallb_In _ _ l All) by now apply Seen.
      + injection H as <-. destruct (forallb (value a) kept) eqn:All; auto.
        rewrite mem_neg_spec in N.
        apply Seen, (forallb_In _ _ _ All) in N. rewrite value_neg in N. now destruct (value a l).
      + apply IH in H; [rewrite H; cbn; now destruct (value a l), (forallb (value a) kept)|].
        intro y. rewrite mem_add, Seen. cbn. intuition.
  Qed.

  Definition conjunction (xs : list A) : option term := conjoin xs nothing [].

  Lemma conjunction_spec a t xs : respects a C -> conjunction xs = Some t ->
    meaning a t = forallb (fun x => meaning a (f x)) xs.
  Proof. intros R H. apply (conjoin_spec a) in H; auto. intro. now rewrite mem_nothing. Qed.
End Conjoining.

Lemma forallb_same {A} (f g : A -> bool) xs : (forall x, f x = g x) -> forallb f xs = forallb g xs.
Proof. intro H. f_equal. now extensionality x. Qed.
