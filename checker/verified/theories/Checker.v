(** The checker, as a machine that takes one step at a time, and the theorem about it.

    It works on one goal, while the other sides of splits wait. Each step keeps the *doubt*: that
    one of these goals has a wrong claim. When no goal is left, no doubt is. *)

From Verified Require Import Basics Tables Games Prefix Matrix Declarations Negation Responses Cases
  Rewriting Derivation.

Inductive step :=
  | AsQbf (flipped : bool) (places : list (var * int))
  | AsDqbf
  | Rewrite (r : rewrite)
  | Negate (output : int) (gates : list (var * int)) (units : list (int * lit))
  | Divide (how : division)
  | BeginResponses (last_universal : int) (fixed : clause) (gates : list (var * clause))
  | Yielding (vs : list var)
  | Respond (fixed : clause) (signs : list bool)
  | EndResponses
  | BeginDerivation
  | Infer (i : inference)
  | Conclude (id : int).

Record goal := { claim : bool; goal_prefix : prefix; goal_clauses : list clause }.

Inductive mode :=
  | Reading (claim : bool) (bs : list binding) (cs : list clause)
  | Rewriting (claim : bool) (p : prefix) (m : matrix)
  | Responding (d : duel)
  | Deriving (d : derivation)
  | Finished.

Definition state := (mode * list goal)%type.

Definition take_up (goals : list goal) : option state :=
  match goals with
  | [] => Some (Finished, [])
  | g :: rest => let? m :=
    load (goal_clauses g) in Some (Rewriting (claim g) (goal_prefix g) m, rest)
  end.

Definition advance (s : state) (x : step) : option state :=
  let (now, waiting) := s in
  let go_on later := Some (later, waiting) in
  match x, now with
  | AsQbf flipped places, Reading claim bs cs =>
    let? m := load cs in
    let L := levels_of flipped places in
    require follows_file bs m L in go_on (Rewriting claim (Levels L) m)
  | AsDqbf, Reading claim bs cs => let? m := load cs in go_on (Rewriting claim (as_dqbf bs) m)
  | Rewrite r, Rewriting claim p m => let? (p, m) :=
    apply_rewrite claim p m r in go_on (Rewriting claim p m)
  | Negate n gates units, Rewriting true (Levels L) m =>
    let? (L, m) := negate L m n gates units in go_on (Rewriting false (Levels L) m)
  | Divide how, Rewriting claim p m =>
    let? parts := cases claim p (clauses m) how in
    take_up (map (Build_goal claim p) parts ++ waiting)
  | BeginResponses k fixed gates, Rewriting true (Levels L) m =>
    let? d := begin_duel L m k fixed gates in go_on (Responding d)
  | Yielding vs, Responding d => let? d := reorder d vs in go_on (Responding d)
  | Respond fixed signs, Responding d => let? d :=
    add_response d fixed signs in go_on (Responding d)
  | EndResponses, Responding d =>
    take_up (Build_goal false propositional (rev' (duties d)) :: waiting)
  | BeginDerivation, Rewriting claim (Levels L) m => go_on (Deriving (begin_derivation claim L m))
  | Infer i, Deriving d => let? d := infer d i in go_on (Deriving d)
  | Conclude id, Deriving d => match get None (derived d) id with Some [] => take_up waiting | _ =>
    None end
  | _, _ => None
  end.

Definition start (answer : bool) (bs : list binding) (cs : list clause) : state :=
  (Reading answer bs cs, []).
Definition is_finished (s : state) : bool := match s with (Finished, []) => true | _ => false end.

Fixpoint accepts (s : state) (steps : list step) : bool :=
  match steps with
  | [] => is_finished s
  | x :: rest => match advance s x with Some s' => accepts s' rest | None => false end
  end.

(** * Soundness *)

Definition is_wrong (g : goal) : Prop :=
  wrong (claim g) (wins (game_of (goal_prefix g)) (satisfies_all (goal_clauses g))).

Definition doubts (now : mode) : Prop :=
  match now with
  | Reading claim bs cs => wrong claim (is_true bs cs)
  | Rewriting claim p m => wrong claim (truth p m)
  | Responding d => in_doubt d
  | Deriving d => exists t, opposes d t
  | Finished => False
  end.

Definition doubt (s : state) : Prop := doubts (fst s) \/ Exists is_wrong (snd s).

Lemma loaded G cs m : load cs = Some m -> wins G (satisfies_all cs) <-> wins G (models m).
Proof. intro H. split; apply wins_weaken; intro; apply (models_load _ _ _ H). Qed.

Lemma take_up_sound goals s : take_up goals = Some s -> Exists is_wrong goals -> doubt s.
Proof.
  destruct goals as [|g rest]; [now intros _ ?%Exists_nil|]. cbn. intro H. passed H as m Loaded.
  injection H as <-.
  intros [Wrong|]%Exists_cons; [left | now right]. revert Wrong. now apply wrong_iff, loaded.
Qed.

Lemma goes_on now later waiting s : Some (later, waiting) = Some s ->
  (doubts now -> doubts later) -> doubt (now, waiting) -> doubt s.
Proof. intros [= <-]. unfold doubt. cbn. tauto. Qed.

Lemma advance_sound s x s' : advance s x = Some s' -> doubt s -> doubt s'.
Proof.
  destruct s as [now waiting], x, now as [claim bs cs|claim p m|d|d|]; cbn [advance]; intro H;
    try discriminate H.
  - passed H as m Loaded. passed H Follows. apply (goes_on _ _ _ _ H), wrong_iff.
    rewrite <- (as_qbf_sound _ _ _ Follows). now apply loaded.
  - passed H as m Loaded. apply (goes_on _ _ _ _ H), wrong_iff. unfold truth. rewrite as_dqbf_sound.
    now apply loaded.
  - passed H as [p' m'] Applied. apply (goes_on _ _ _ _ H).
    exact (rewrite_sound _ _ _ _ _ _ Applied).
  - destruct claim, p as [L|]; try discriminate H. passed H as [L' m'] Negated.
    apply (goes_on _ _ _ _ H). exact (negation_sound _ _ _ _ _ _ _ Negated).
  - passed H as parts Cases. intro Doubt. apply (take_up_sound _ _ H), Exists_app.
    destruct Doubt as [Wrong|]; auto. left.
    apply cases_sound in Cases as (part & ? & ?).
    + apply Exists_exists. exists (Build_goal claim p part). auto using in_map.
    + revert Wrong. apply wrong_iff. split; apply wins_weaken; intro; apply models_clauses.
  - destruct claim, p as [L|]; try discriminate H. passed H as d Begun.
    apply (goes_on _ _ _ _ H). exact (gates_sound _ _ _ _ _ _ Begun).
  - passed H as d' Ordered. apply (goes_on _ _ _ _ H). exact (reorder_sound _ _ _ Ordered).
  - passed H as d' Added. apply (goes_on _ _ _ _ H). exact (response_sound _ _ _ _ Added).
  - intros [Doubt%duties_sound|]; apply (take_up_sound _ _ H); auto.
  - destruct p as [L|]; [|discriminate H]. apply (goes_on _ _ _ _ H), begin_sound.
  - passed H as d' Inferred. apply (goes_on _ _ _ _ H). intros (t & ?). exists t.
    eauto using inference_sound.
  - destruct (get None (derived d) id) as [[|]|] eqn:Empty; try discriminate H.
    intros [(t & [ ]%(conclusion_sound _ _ _ Empty))|]. now apply (take_up_sound _ _ H).
Qed.

(** If the checker accepts any list of steps at all, the formula has the claimed answer. *)
Theorem check_sound answer bs cs steps : accepts (start answer bs cs) steps = true ->
  if answer then is_true bs cs else ~ is_true bs cs.
Proof.
  assert (Sure : forall s, accepts s steps = true -> ~ doubt s).
  { induction steps as [|x steps IH]; cbn; intros s H.
    - destruct s as [[] [|]]; try discriminate H. now intros [[]|[]%Exists_nil].
    - destruct (advance s x) eqn:E; [|discriminate H]. intros Doubt%(advance_sound _ _ _ E).
      now apply IH in H. }
  intros N%Sure. destruct answer; [apply NNPP|]; intro; apply N; now left.
Qed.
