(** The checker's two kinds of prefix, and the games that they stand for. *)

From Coq Require Uint63.
From Verified Require Import Basics Tables Games Rounds.

(** * Levels. The even ones are universal, or if [flipped] the odd ones. *)

Record levels := { flipped : bool; level_table : table int }.

Definition level (L : levels) (v : var) : int := get zero (level_table L) v.
Definition universal_level (L : levels) (k : int) : bool :=
  if low_bit k then negb (flipped L) else flipped L.
Definition owner (L : levels) (v : var) : bool := universal_level L (level L v).
Definition rank (L : levels) (v : var) : nat := nat_of (level L v).

Definition dual (L : levels) : levels :=
  {| flipped := negb (flipped L); level_table := level_table L |}.
Definition place (L : levels) (v : var) (k : int) : levels :=
  {| flipped := flipped L; level_table := set (level_table L) v k |}.
Definition place_all (L : levels) (places : list (var * int)) : levels :=
  fold_left (fun L '(v, k) => place L v k) places L.

Lemma uniform L v w : rank L v = rank L w -> owner L v = owner L w.
Proof. unfold owner. now intros ->%nat_of_injective. Qed.

Lemma ranks_end L : exists n, forall v, rank L v < n.
Proof. destruct nat_of_bounded as (n & H). exists n. intro. apply H. Qed.

Lemma owner_dual L v : owner (dual L) v = negb (owner L v).
Proof. unfold owner, universal_level, level. cbn. now destruct low_bit. Qed.

Lemma place_all_other v places : ~ In v (map fst places) -> forall L,
  level (place_all L places) v = level L v /\ owner (place_all L places) v = owner L v.
Proof.
  induction places as [|[w k] places IH]; cbn; intros N L; auto.
  destruct (IH ltac:(tauto) (place L w k)) as [E E']. unfold place_all in *. rewrite E, E'.
  unfold owner, level. cbn. rewrite get_set. destruct (same_spec v w); auto. destruct N. auto.
Qed.

(** * Dependency sets are lists in descending order. Only speed and completeness rest on that. *)

Fixpoint insert (v : var) (vs : list var) : list var :=
  match vs with
  | [] => [v]
  | w :: rest => if v == w then vs else if below w v then v :: vs else w :: insert v rest
  end.
Definition sorted (vs : list var) : list var := fold_left (fun done v => insert v done) vs [].

Lemma In_insert u v vs : In u (insert v vs) <-> v = u \/ In u vs.
Proof.
  induction vs as [|w vs IH]; cbn; [tauto|].
  destruct (same_spec v w) as [->|]; [|destruct (below w v)]; cbn; tauto.
Qed.

Lemma In_sorted u vs : In u (sorted vs) <-> In u vs.
Proof.
  unfold sorted. induction vs as [|w vs IH] using rev_ind; [easy|].
  rewrite fold_left_app, in_app_iff. cbn. rewrite In_insert. tauto.
Qed.

Fixpoint subsequence (small large : list var) {struct large} : bool :=
  match small, large with
  | [], _ => true
  | _, [] => false
  | v :: rest, w :: more => if v == w then subsequence rest more else below v w &&
    subsequence small more
  end.

Lemma subsequence_incl large : forall small, subsequence small large = true -> incl small large.
Proof.
  induction large as [|w more IH]; intros [|v rest]; cbn; try easy.
  destruct (same_spec v w) as [->|]; [|intros [_ H]%andb_prop]; auto with datatypes.
Qed.

(** * Either kind *)

Inductive prefix := Levels (L : levels) | Sets (universals : table bool) (sets : table (list var)).

Definition is_universal (p : prefix) (v : var) : bool :=
  match p with Levels L => owner L v | Sets us _ => get false us v end.

Definition may_see (p : prefix) (y u : var) : bool :=
  match p with
  | Levels L => below (level L u) (level L y)
  | Sets _ sets => among u (get [] sets y)
  end.

Definition game_of (p : prefix) : game := {| universal := is_universal p; sees := may_see p |}.

(** [depends p u v]: whether [v] is existential and depends on [u]. *)
Definition depends (p : prefix) (u : var) : var -> bool :=
  match p with
  | Levels L => let k := level L u in fun v => let j :=
    level L v in negb (universal_level L j) && below k j
  | Sets us sets => fun v => negb (get false us v) && among u (get [] sets v)
  end.

Lemma depends_spec p u v : depends p u v = depends_on (game_of p) v u.
Proof. now destruct p. Qed.

Lemma sees_levels L y u : may_see (Levels L) y u = true <-> rank L u < rank L y.
Proof. symmetry. apply reflect_iff, below_spec. Qed.

Lemma game_of_levels L : game_of (Levels L) = rounds (rank L) (owner L).
Proof.
  unfold game_of, rounds. f_equal. extensionality y. extensionality u.
  apply eq_true_iff_eq. now rewrite sees_levels, Nat.ltb_lt.
Qed.

Lemma game_of_dual L : game_of (Levels (dual L)) = opposite (rank L) (owner L).
Proof.
  rewrite game_of_levels. unfold opposite, rounds. f_equal. extensionality v. apply owner_dual.
Qed.

Theorem determined L goal :
  ~ wins (game_of (Levels L)) goal <-> wins (game_of (Levels (dual L))) (fun p => ~ goal p).
Proof.
  rewrite game_of_dual, game_of_levels. split.
  - apply one_wins; [apply uniform | apply ranks_end].
  - intros Beats Wins. exact (not_both_win _ _ _ Wins Beats).
Qed.

(** [outer p pivot v]: whether [v] is another variable, whose value is known at the pivot. *)
Definition outer (p : prefix) (pivot : var) : var -> bool :=
  match p with
  | Levels L => let k := level L pivot in fun v => negb (v == pivot) && negb (below k (level L v))
  | Sets us sets =>
    let own := get [] sets pivot in
    if get false us pivot then fun _ => false
    else fun v => negb (v == pivot) && if get false us v then among v own
      else subsequence (get [] sets v) own
  end.

Lemma outer_levels L pivot v : outer (Levels L) pivot v = true -> v <> pivot /\
  rank L v <= rank L pivot.
Proof.
  cbn. destruct (same_spec v pivot), (below_spec (level L pivot) (level L v)); try easy.
  unfold rank. split; auto. lia.
Qed.

Lemma outer_differs p pivot v : outer p pivot v = true -> v <> pivot.
Proof.
  intros H ->. destruct p; cbn in H; [|destruct (get false _ pivot)]; now rewrite ?same_refl in H.
Qed.

Lemma known_levels L v y : owner L y = false -> rank L v <= rank L y ->
  known (game_of (Levels L)) v y.
Proof.
  intros Y Le. unfold known. cbn [universal sees game_of is_universal]. destruct (owner L v) eqn:U.
  - apply sees_levels. pose proof (uniform L v y).
    destruct (Nat.eq_dec (rank L v) (rank L y)); [|lia].
    intuition congruence.
  - intros u _. rewrite !sees_levels. lia.
Qed.

Lemma outer_existential p y v : is_universal p y = false -> outer p y v = true ->
  known (game_of p) v y.
Proof.
  destruct p as [L|us sets]; intros Y H.
  - now apply known_levels, outer_levels.
  - unfold known. cbn in *. rewrite Y in H. apply andb_prop in H as [_ H].
    destruct (get false us v); auto. intros u _. rewrite !among_In. now apply subsequence_incl.
Qed.

Lemma outer_universal p u v : outer p u v = true -> is_universal p u = true ->
  depends_on (game_of p) v u = false /\
  forall y, depends_on (game_of p) y u = true -> known (game_of p) v y.
Proof.
  destruct p as [L|us sets]; intros H U; [|cbn in *; now rewrite U in H].
  apply outer_levels in H as [_ Le]. unfold depends_on. cbn [universal sees game_of]. split.
  - destruct (may_see _ v u) eqn:Seen; [apply sees_levels in Seen; lia | apply andb_false_r].
  - intros y [Y%negb_true_iff Seen%sees_levels]%andb_prop. apply known_levels; auto. lia.
Qed.
