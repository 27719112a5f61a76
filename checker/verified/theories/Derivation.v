(** The steps with ids. If the claim is wrong, the other player has a strategy under which the
    leaves are valid. Then so are all derived clauses, and none of them is empty. *)

From Verified Require Import Basics Tables Games Rounds Prefix Matrix Resolution BlockedClauses
  InitialCubes.

Inductive inference :=
  | Input (id : int) (n : int)
  | Prepare (slot : int) (n : int) (l : lit)
  | Cube (id : int) (last_universal : int) (items : list item)
  | Chain (id : int) (stated : clause) (first : int) (links : list link)
  | Discard (id : int).

Record derivation := {
  formula_levels : levels;
  formula : matrix;
  cubes : option (table (option blocking) * cover); (* if the claim is truth *)
  derived : table (option clause) }.

Definition sides (d : derivation) : levels :=
  if cubes d then dual (formula_levels d) else formula_levels d.

Definition begin_derivation (claim : bool) (L : levels) (m : matrix) : derivation :=
  {| formula_levels := L; formula := m; derived := blank; cubes :=
    if claim then Some (blank, first_cover m) else None |}.

Definition record (d : derivation) (id : int) (c : option clause) : derivation :=
  {| formula_levels := formula_levels d; formula := formula d; cubes := cubes d;
     derived := set (derived d) id (option_map (reduce (sides d)) c) |}.

Definition with_cubes (d : derivation) blockings v : derivation :=
  {| formula_levels := formula_levels d; formula := formula d; cubes :=
    Some (blockings, v); derived := derived d |}.

Definition infer (d : derivation) (i : inference) : option derivation :=
  match i, cubes d with
  | Input id n, None => let? c :=
    lookup (formula d) n in require consistent c in Some (record d id (Some c))
  | Prepare slot n l, Some (blockings, v) =>
    let? b := prepare (formula_levels d) (formula d) n l in
    Some (with_cubes d (set blockings slot (Some b)) v)
  | Cube id k items, Some (blockings, v) =>
    let? (c, v) := initial_cube (formula_levels d) blockings v k items in
    Some (record (with_cubes d blockings v) id (Some c))
  | Chain id stated first links, _ =>
    require chain (sides d) (derived d) first links stated in Some (record d id (Some stated))
  | Discard id, _ => Some (record d id None)
  | _, _ => None
  end.

Definition opposes (d : derivation) (s : assignment -> assignment) : Prop :=
  strategy (rounds (rank (sides d)) (owner (sides d))) s /\
  (forall id c, get None (derived d) id = Some c -> valid (sides d) s c) /\
  match cubes d with
  | None => forall a, models (formula d) (s a)
  | Some (blockings, v) =>
    (forall slot b, get None blockings slot = Some b ->
      is_prepared (formula_levels d) (formula d) b) /\
    is_cover (formula d) v /\ never_loses (formula_levels d) (clauses (formula d)) s
  end.

Lemma begin_sound claim L m : wrong claim (truth (Levels L) m) ->
  exists s, opposes (begin_derivation claim L m) s.
Proof.
  unfold opposes. setoid_rewrite <- game_of_levels. destruct claim; cbn [wrong]; intro Wrong.
  - destruct (universal_player_never_loses L (clauses m)) as (t & ? & ?).
    { contradict Wrong. revert Wrong. apply wins_weaken. intro. apply models_clauses. }
    exists t. split; auto. cbn. setoid_rewrite get_blank. split; [easy|]. split; [easy|].
    auto using first_cover_sound.
  - destruct Wrong as (s & ? & ?). exists s. split; auto. cbn. now setoid_rewrite get_blank.
Qed.

Lemma record_sound d s id c : opposes d s -> (forall x, c = Some x -> valid (sides d) s x) ->
  opposes (record d id c) s.
Proof.
  intros (S & Valid & Leaves) New. split; auto. split; auto. intros k x. cbn [derived record].
  rewrite get_set.
  destruct (k == id); [|apply Valid]. destruct c; [|easy]. intros [= <-].
  apply reduction_valid; auto.
Qed.

Theorem inference_sound d i d' s : infer d i = Some d' -> opposes d s -> opposes d' s.
Proof.
  intros H Opposes. pose proof Opposes as (S & Valid & Leaves). destruct i; cbn [infer] in H.
  - destruct (cubes d); [easy|]. passed H as c Found. passed H Plain. injection H as <-.
    apply record_sound; auto. intros _ [= <-].
    apply leaf_valid; [intro; now apply consistent_spec | intro; eapply Leaves; eauto].
  - unfold sides in S, Valid. destruct (cubes d) as [[blockings v]|]; [|easy].
    passed H as b Prepared. injection H as <-.
    split; auto. split; auto. split; [|apply Leaves]. intros k x. rewrite get_set.
    destruct (k == slot); [|apply Leaves]. intros [= <-]. eapply prepare_sound; eauto.
  - unfold sides in S, Valid. destruct (cubes d) as [[blockings v]|]; [|easy].
    passed H as [c v'] Checked. injection H as <-.
    destruct Leaves as (Prepared & Cover & Never).
    destruct (initial_cube_sound _ _ _ _ _ _ _ _ s Checked Prepared Cover Never) as
      (? & C & Within & Sat).
    apply record_sound; [split; auto; split; cbn; auto|]. intros _ [= <-].
    apply (weakening _ _ C); [apply Within | apply leaf_valid; auto; apply Within].
  - passed H Checked. injection H as <-. apply record_sound; auto. intros _ [= <-].
    eapply chain_valid; eauto.
  - injection H as <-. now apply record_sound.
Qed.

Lemma conclusion_sound d id s : get None (derived d) id = Some [] -> ~ opposes d s.
Proof. intros Empty (_ & Valid & _). exact (empty_invalid _ _ (Valid _ _ Empty)). Qed.
