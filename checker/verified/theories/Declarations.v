(** Changes of the prefix that change nothing in the game: new variables, merged and split blocks,
    a DQBF that becomes a QBF, and the first prefix.

    New levels come as a list of places in the order of play. Only the variables that occur in
    clauses have to keep their order, and only against those of the other player. *)

From Verified Require Import Basics Tables Games Prefix Matrix.

(** * New variables *)

Lemma fresh_sound p q m v : occurs m v = false ->
  (forall w, w <> v -> is_universal p w = is_universal q w) ->
  (forall y u, y <> v -> u <> v -> may_see p y u = may_see q y u) -> truth p m <-> truth q m.
Proof.
  intros Fresh Owner Sight.
  assert (Other : forall w, used m w -> w <> v) by (intros w []%used_occurs; congruence).
  apply transfer_both with (used := used m); cbn; auto; [apply models_used|].
  intros. rewrite Sight; auto. tauto.
Qed.

Theorem declaration_sound L m v k : occurs m v = false -> truth (Levels L) m <->
  truth (Levels (place L v k)) m.
Proof.
  intro Fresh. apply (fresh_sound _ _ _ v Fresh); cbn; unfold owner, level; cbn.
  - intros w N. rewrite get_set. now destruct (same_spec w v).
  - intros y u ? ?. rewrite !get_set. now destruct (same_spec y v), (same_spec u v).
Qed.

Theorem dependent_declaration_sound us sets m v own : occurs m v = false ->
  truth (Sets us sets) m <-> truth (Sets us (set sets v own)) m.
Proof.
  intro Fresh. apply (fresh_sound _ _ _ v Fresh); cbn; auto.
  intros y u ? ?. rewrite get_set. now destruct (same_spec y v).
Qed.

(** * New levels *)

Fixpoint ascending (L : levels) (floor : int) (vs : list var) : bool :=
  match vs with
  | [] => true
  | v :: rest => let k := level L v in negb (below k floor) && ascending L k rest
  end.

Lemma ascending_floor L vs : forall floor v, ascending L floor vs = true -> In v vs ->
  nat_of floor <= rank L v.
Proof.
  induction vs as [|w vs IH]; cbn; intros floor v H Hin; [easy|]. unfold rank in *.
  destruct (below_spec (level L w) floor); [easy|].
  destruct Hin as [<-|Hin]; [|apply (IH _ _ H) in Hin]; lia.
Qed.

Lemma same_order L L' u y vs : forall k k', ascending L k vs = true -> ascending L' k' vs = true ->
  In u vs -> In y vs -> rank L u <= rank L y /\ rank L' u <= rank L' y \/ rank L y <= rank L u /\
    rank L' y <= rank L' u.
Proof.
  induction vs as [|w vs IH]; cbn; [easy|].
  intros k k' [_ H]%andb_prop [_ H']%andb_prop [<-|U] [<-|Y]; eauto.
  - left. split; eapply ascending_floor; eauto.
  - right. split; eapply ascending_floor; eauto.
Qed.

Definition realises (us : table bool) (sets : table (list var)) (L : levels) (vs : list var) :
  bool :=
  let matters := marking vs in
  let universals := map (fun u => (u, level L u)) (sorted (filter (get false us) vs)) in
  forallb (fun y =>
    get false us y ||
    let k := level L y in
    let own := get [] sets y in
    subsequence (map fst (filter (fun '(_, j) => below j k) universals)) own &&
    forallb (fun u => below (level L u) k || negb (get false matters u)) own) vs.

Definition relevels (p : prefix) (m : matrix) (L : levels) (order : list var) : bool :=
  let vs := filter (occurs m) order in
  let is_listed := marking order in
  forallb (fun v => get false is_listed v || negb (occurs m v)) (variables m) &&
  forallb (fun v => Bool.eqb (is_universal p v) (owner L v)) vs &&
  match p with
  | Levels old => ascending old zero vs && ascending L zero vs
  | Sets us sets => realises us sets L vs
  end.

Theorem relevelling_sound p m L order : relevels p m L order = true -> truth p m <->
  truth (Levels L) m.
Proof.
  unfold relevels. set (vs := filter (occurs m) order).
  intros [[Listed Owners]%andb_prop Order]%andb_prop.
  assert (Among : forall v, used m v -> In v vs).
  { intros v [Occurs Hin]%used_occurs. apply filter_In. split;
      auto.
    apply (forallb_In _ _ _ Listed) in Hin.
    rewrite Occurs, orb_false_r in Hin. now apply get_marking. }
  assert (Owner : forall v, used m v -> is_universal p v = owner L v).
  { intros v Hin%Among. now apply eqb_prop, (forallb_In _ _ v Owners). }
  apply transfer_both with (used := used m); auto; [apply models_used|].
  cbn [universal sees game_of]. intros y u Used_y Used_u Y U. destruct p as [old|us sets].
  - apply andb_prop in Order as [Old New]. rewrite !sees_levels.
    assert (rank old u <> rank old y) by (intros E%uniform; cbn in *; congruence).
    assert (rank L u <> rank L y) by (intros E%uniform; rewrite Owner in *; auto; congruence).
    pose proof (same_order old L u y vs _ _ Old New (Among _ Used_u) (Among _ Used_y)). lia.
  - unfold realises in Order. apply (forallb_In _ _ y) in Order; auto. cbn in *. rewrite Y in Order.
    apply andb_prop in Order as [Enough%subsequence_incl Not_more]. rewrite among_In.
    split; intro H.
    + apply (forallb_In _ _ _ Not_more) in H.
      rewrite (proj2 (get_marking vs u)), orb_false_r in H; auto.
    + apply Enough, (in_map fst _ (u, level L u)), filter_In. split; auto.
      apply (in_map (fun u => (u, level L u))), In_sorted, filter_In. auto.
Qed.

(** * The first prefix *)

Fixpoint sets_of (before : list var) (bs : list binding) : table (list var) :=
  match bs with
  | [] => blank
  | All v :: rest => sets_of (insert v before) rest
  | Ex v :: rest => set (sets_of before rest) v before
  | Dep v us :: rest => set (sets_of before rest) v (sorted us)
  end.

Definition universals_of (bs : list binding) : list var :=
  flat_map (fun b => match b with All v => [v] | _ => [] end) bs.

Definition as_dqbf (bs : list binding) : prefix :=
  Sets (marking (universals_of bs)) (sets_of [] bs).

Lemma In_universals_of bs u : In u (universals_of bs) <-> is_bound_by_all bs u = true.
Proof.
  induction bs as [|[v|v|v us] bs IH]; cbn; auto; [easy|].
  rewrite orb_true_iff, <- (reflect_iff _ _ (same_spec v u)). tauto.
Qed.

Theorem as_dqbf_sound bs : game_of (as_dqbf bs) = game_of_bindings bs.
Proof.
  unfold game_of, game_of_bindings.
  f_equal; [extensionality u | extensionality y; extensionality u]; apply eq_true_iff_eq.
  - cbn. now rewrite get_marking, In_universals_of.
  - cbn. fold (among u (dependencies [] bs y)). rewrite !among_In.
    assert (H : In u [] <-> In u []) by easy. revert H. generalize (@nil var) at 1 4 as ours.
    generalize (@nil var) at 1 3 as theirs.
    induction bs as [|[v|v|v us] bs IH]; cbn; intros theirs ours H.
    + now rewrite get_blank.
    + apply IH. rewrite In_insert. cbn. tauto.
    + rewrite get_set. destruct (same_spec y v), (same_spec v y); auto; congruence.
    + rewrite get_set. destruct (same_spec y v), (same_spec v y); auto using In_sorted; congruence.
Qed.

Definition bound (b : binding) : var := match b with All v | Ex v | Dep v _ => v end.

(** The levels follow the file's lines, and the free variables have the first level. *)
Definition follows_file (bs : list binding) (m : matrix) (L : levels) : bool :=
  let is_bound := marking (map bound bs) in
  forallb (fun b => match b with All v => owner L v | Ex v => negb (owner L v) | Dep _ _ =>
    false end) bs &&
  ascending L one (map bound bs) &&
  forallb (fun v => get false is_bound v || negb (owner L v) &&
    negb (below one (level L v))) (variables m).

Lemma dependencies_by_level L y u bs : owner L y = false -> owner L u = true ->
  forallb (fun b => match b with All v => owner L v | Ex v => negb (owner L v) | Dep _ _ =>
    false end) bs = true ->
  forall before floor, ascending L floor (map bound bs) = true ->
    (forall v, In v before -> rank L v <= nat_of floor) ->
  In u (dependencies before bs y) <-> In y (map bound bs) /\ In u (before ++ map bound bs) /\
    rank L u < rank L y.
Proof.
  intros Y U. assert (Differ : rank L u <> rank L y) by (intros E%uniform; congruence).
  induction bs as [|b bs IH]; [cbn; tauto|].
  intros [B Rest]%andb_prop before floor [Above Up]%andb_prop Low.
  fold (map bound bs) in *. destruct (below_spec (level L (bound b)) floor); [easy|].
  fold (rank L (bound b)) in *.
  assert (Low' : forall v, In v before -> rank L v <= rank L (bound b)) by (intros v ?%Low; lia).
  rewrite in_app_iff. destruct b as [v|v|]; [| |easy]; cbn in *.
  - rewrite (IH Rest _ _ Up) by (intros w [<-|]; auto). cbn. rewrite in_app_iff.
    intuition congruence.
  - apply negb_true_iff in B. destruct (same_spec v y) as [->|].
    + pose proof (ascending_floor L _ _ u Up) as Late. fold (rank L y) in Late. specialize (Low' u).
      split; [intuition lia|]. intros (_ & [|[|]] & ?); [easy | congruence | intuition lia].
    + rewrite (IH Rest _ _ Up), in_app_iff by auto. intuition congruence.
Qed.

Theorem as_qbf_sound bs m L : follows_file bs m L = true ->
  wins (game_of_bindings bs) (models m) <-> truth (Levels L) m.
Proof.
  intros [[Owners Up]%andb_prop Free]%andb_prop.
  assert (Unbound : forall v, used m v -> In v (map bound bs) \/ owner L v = false /\
    rank L v <= nat_of one).
  { intros v [_ H]%used_occurs. apply (forallb_In _ _ _ Free), orb_prop in H as [H%get_marking|H];
      auto.
    right. unfold rank. destruct (owner L v), (below_spec one (level L v)); try easy. split; auto.
    lia. }
  assert (Bound : forall u, is_bound_by_all bs u = true -> In u (map bound bs) /\ owner L u = true).
  { intros u ([v| |] & Hin & E)%existsb_exists; try easy. destruct (same_spec v u) as [<-|];
      [|easy].
    split; [apply (in_map bound _ _ Hin) | apply (forallb_In _ _ _ Owners Hin)]. }
  assert (Owner : forall v, used m v -> is_bound_by_all bs v = owner L v).
  { intros v Used. apply eq_true_iff_eq. split; [apply Bound|]. intro U.
    destruct (Unbound v Used) as [(b & <- & Hin)%in_map_iff|[]]; [|congruence].
    apply existsb_exists. exists b. split; auto.
    apply (forallb_In _ _ _ Owners) in Hin.
    destruct b; cbn in *; [apply same_refl | now rewrite U in Hin | easy]. }
  apply transfer_both with (used := used m); auto; [apply models_used|].
  cbn [universal sees game_of game_of_bindings]. intros y u Used _ Y [Hin U]%Bound.
  rewrite Owner in Y by auto.
  fold (among u (dependencies [] bs y)).
  rewrite among_In, sees_levels, (dependencies_by_level L y u bs Y U Owners [] one) by easy.
  pose proof (ascending_floor _ _ _ u Up Hin). destruct (Unbound y Used); cbn; intuition lia.
Qed.
