(** Responses. If the formula is false, the universal player has a move that beats every answer of
    the innermost block. That move, with the gates computed from it, meets all duties. So a
    refutation of the duties proves the formula true. *)

From Verified Require Import Basics Tables Games Rounds Prefix Matrix Gates Terms.

(** * One response *)

Section Responding.
  Variable C : conjunctions.

  (** Adds to the duty the term for each clause's being false. *)
  Fixpoint note_failures (T : terms) (cs : list clause) (duty : clause) : option clause :=
    match cs with
    | [] => Some duty
    | c :: rest =>
      match conjunction C (fun x => flip (term_of T x)) c with
      | Some (Const false) => note_failures T rest duty
      | Some (Lit l) => note_failures T rest (l :: duty)
      | _ => None
      end
    end.

  Fixpoint demands (T : terms) (v : var) (cs : list clause) : option (list term) :=
    match cs with
    | [] => Some []
    | c :: rest =>
      let? t := conjunction C (fun x => if var_of x == v then Const true
        else flip (term_of T x)) c in
      let? ts := demands T v rest in Some (t :: ts)
    end.

  (** A gate comes with the clauses that are not guarded, if it evaluates by [true] or by [false].
      *)
  Definition exposed (g : gate) (b : bool) :=
    filter (fun c => negb (is_guarded g b c)) (owned g (negb b)).
  Definition with_exposed (g : gate) := (g, exposed g true, exposed g false).

  (** [signs] are those of the yielding literals, from the last to the first like the gates. *)
  Fixpoint respond (gs : list (gate * list clause * list clause)) (rest : list clause)
    (signs : list bool) (T : terms)
      : option (terms * clause) :=
    match gs, signs with
    | [], _ => let? duty := note_failures T rest [] in Some (T, duty)
    | (g, if_true, if_false) :: earlier, yielding :: more =>
      let? (T, duty) := respond earlier rest more T in
      let? needed := demands T (variable g) (owned g (negb yielding)) in
      let? t := conjunction C flip needed in
      let T := set T (variable g) (Some (if yielding then t else flip t)) in
      let? duty := note_failures T (if yielding then if_false else if_true) duty in Some (T, duty)
    | _, [] => None
    end.

  Variable a : assignment.
  Hypothesis Respects : respects a C.

  Lemma note_failures_spec T result cs : ~ satisfies a result ->
    forall duty, note_failures T cs duty = Some result ->
    ~ satisfies a duty /\ satisfies_all cs (play a T).
  Proof.
    intro Unmet. induction cs as [|c cs IH]; cbn [note_failures]; intros duty H;
      [now injection H as ->|].
    passed H as t Term. apply (conjunction_spec _ _ a) in Term; auto.
    assert (meaning a t = false /\ ~ satisfies a duty /\
      satisfies_all cs (play a T)) as (Unsat & ? & Others).
    { destruct t as [[]|l]; [easy | auto |]. apply IH in H as [N ?]. repeat split; auto.
      - apply (unsatisfied _ _ _ N). now left.
      - contradict N. revert N. apply satisfies_incl. auto with datatypes. }
    split; auto. intros d [<-|]; auto. apply NNPP. intro N.
    rewrite Term, <- not_true_iff_false in Unsat.
    apply Unsat, forallb_forall. intros x X.
    now rewrite meaning_flip, <- value_play, (unsatisfied _ _ _ N).
  Qed.

  Lemma demands_spec T v cs : forall ts, demands T v cs = Some ts ->
    forallb (fun t => meaning a (flip t)) ts = negb (existsb (needs (play a T) v) cs).
  Proof.
    induction cs as [|c cs IH]; cbn [demands]; intros result H; [now injection H as <-|].
    passed H as t Term. passed H as ts Others. injection H as <-. cbn.
    rewrite (IH ts), negb_orb, meaning_flip by auto.
    do 2 f_equal. rewrite (conjunction_spec _ _ a _ _ Respects Term). apply forallb_same. intro x.
    destruct (var_of x == v); auto. now rewrite meaning_flip, value_play.
  Qed.

  Lemma respond_spec rest start gs : layered gs rest -> forall signs T duty,
    respond (map with_exposed gs) rest signs start = Some (T, duty) -> ~ satisfies a duty ->
    satisfies_all (clauses_of gs rest) (play a T) /\ forall v, ~ In v (map variable gs) ->
      play a T v = play a start v.
  Proof.
    induction gs as [|g gs IH]; cbn [map respond with_exposed];
      intros Layered signs final result H Unmet.
    { passed H as duty Noted. injection H as <- <-. now apply note_failures_spec in Noted. }
    destruct signs as [|yielding signs]; [easy|]. destruct Layered as (Owns & Later & Layered).
    passed H as [T duty] Earlier. passed H as needed Demands. passed H as t Term.
    passed H as all Noted. injection H as <- <-.
    apply note_failures_spec in Noted as [Unmet' Exposed]; auto.
    destruct (IH Layered _ _ _ Earlier Unmet') as [Holds Kept].
    rewrite play_set in *. replace (update _ _ _) with (evaluate g (negb yielding) (play a T)) in *.
    2: { unfold evaluate. f_equal. destruct yielding;
           rewrite ?meaning_flip, (conjunction_spec _ _ a _ _ Respects Term),
           (demands_spec _ _ _ _ Demands); now destruct existsb. }
    split.
    - intros c [[b Own]|]%In_clauses_of; [|apply evaluate_keeps; eauto].
      destruct (is_guarded g (negb yielding) c) eqn:Guard, b, yielding;
        try (apply evaluate_satisfies; now auto);
        apply Exposed, filter_In; cbn in *; now rewrite Guard.
    - cbn. intros v N. unfold evaluate. rewrite update_other; auto.
  Qed.
End Responding.

(** * The gates *)

Definition clauses_of_gate (g : var) (inputs : clause) : list clause :=
  map (fun l => [Neg g; l]) inputs ++ [Pos g :: map neg inputs].

Definition is_late (L : levels) (k : int) (v : var) : bool := below k (level L v).

Lemma is_late_spec L k v : is_late L k v = true <-> nat_of k < rank L v.
Proof. symmetry. apply reflect_iff, below_spec. Qed.

(** Each gate is inner to level [k], and is not [taken] by an earlier gate or its inputs. *)
Fixpoint are_new (L : levels) (k : int) (taken : table bool) (gates : list (var * clause)) : bool :=
  match gates with
  | [] => true
  | (g, inputs) :: later =>
    let taken := fold_left (fun t l => set t (var_of l) true) inputs taken in
    is_late L k g && negb (get false taken g) && are_new L k (set taken g true) later
  end.

Lemma gates_have_values L k gates : forall taken a, are_new L k taken gates = true ->
  exists b, (forall v, is_late L k v = false \/ get false taken v = true -> a v = b v) /\
    forall g inputs, In (g, inputs) gates -> b g = forallb (value b) inputs.
Proof.
  induction gates as [|[g inputs] later IH]; intros taken a; [now exists a|]. cbn [are_new].
  set (more := fold_left _ inputs taken).
  assert (More : forall v, get false taken v = true \/ In v (map var_of inputs) ->
    get false more v = true).
  { subst more. clear. revert taken. induction inputs as [|l ls IH]; cbn; intros taken v H;
      [tauto|].
    apply IH. rewrite get_set. destruct (same_spec v (var_of l)); intuition congruence. }
  intros [[Late New%negb_true_iff]%andb_prop Later]%andb_prop.
  destruct (IH _ (update a g (forallb (value a) inputs)) Later) as (b & Same & Values).
  setoid_rewrite get_set in Same.
  assert (Kept : forall v, is_late L k v = false \/ get false more v = true -> a v = b v).
  { intros v H. rewrite <- Same, update_other; auto;
      [intros ->; intuition congruence | destruct (v == g); tauto]. }
  exists b. split; [intros v []; auto|]. intros h ls [[= <- <-]|]; auto.
  rewrite <- Same, update_same by (rewrite same_refl; auto). apply eq_true_iff_eq.
  rewrite !forallb_forall.
  split; intros H l Hin; rewrite <- (H l Hin); apply value_same; [symmetry|]; apply Kept;
    auto using in_map.
Qed.

Fixpoint distinct (seen : litset) (c : clause) : clause :=
  match c with [] => [] | l :: rest => if mem l seen then distinct seen rest
    else l :: distinct (add l seen) rest end.

Definition conjunctions_of (gates : list (var * clause)) : conjunctions :=
  fold_left (fun C '(g, inputs) =>
    set C (hash (distinct nothing inputs)) (Some (g, inputs, set_of inputs))) gates blank.

(** * The state between responses *)

Record duel := {
  prefix_levels : levels;
  formula : matrix;
  last_universal : int; (* a level *)
  opening : terms;
  gates_by_inputs : conjunctions;
  order : list (gate * list clause * list clause);
  unowned : list clause;
  duties : list clause }.
(* the latest first *)

Definition in_doubt (d : duel) : Prop :=
  let L := prefix_levels d in
  let k := last_universal d in
  (exists gs, order d = map with_exposed gs /\ layered gs (unowned d) /\
     forallb (is_late L k) (map variable gs) = true /\
       forall c, In c (clauses_of gs (unowned d)) <-> holds (formula d) c) /\
  exists a, respects a (gates_by_inputs d) /\ satisfies_all (duties d) a /\
    forall p, (forall v, is_late L k v = false -> p v = play a (opening d) v) ->
      ~ models (formula d) p.

Definition begin_duel (L : levels) (m : matrix) (k : int) (fixed : clause)
  (gates : list (var * clause)) : option duel :=
  let cs := clauses m in
  require forallb (forallb (fun l => negb (owner L (var_of l) && is_late L k (var_of l)))) cs &&
          forallb (fun l => negb (owner L (var_of l))) fixed && are_new L k blank gates in
  Some {| prefix_levels := L; formula := m; last_universal := k; opening := fix_all blank fixed;
          gates_by_inputs := conjunctions_of gates; order := []; unowned := cs;
          duties := rev' (flat_map (fun '(g, inputs) => clauses_of_gate g inputs) gates) |}.

Lemma In_rev' {A} (x : A) xs : In x (rev' xs) <-> In x xs.
Proof. unfold rev'. now rewrite <- rev_alt, <- in_rev. Qed.

Lemma winning_move L m k (T : terms) :
  (forall v, used m v -> owner L v = true -> is_late L k v = false) ->
  (forall v, (forall a, play a T v = a v) \/ owner L v = false /\
    exists b, forall a, play a T v = b) ->
  ~ truth (Levels L) m ->
  exists a, forall p, (forall v, is_late L k v = false -> p v = play a T v) -> ~ models m p.
Proof.
  intros Early Terms Loses. apply NNPP. intro None. apply Loses.
  destruct (choice (fun a (p : assignment) =>
    (forall v, is_late L k v = false -> p v = play a T v) /\ models m p)) as (answer & Answer).
  { intro a. apply NNPP. intro N. apply None. exists a. eauto. }
  set (move (a : assignment) v := owner L v && negb (is_late L k v) && a v).
  exists (fun a v => if owner L v then a v else answer (move a) v). split; [split|].
  - intros a u U. cbn in U. now rewrite U.
  - intros a b y Y Same. cbn in Y. rewrite Y. destruct (is_late L k y) eqn:Late.
    + f_equal. extensionality v. unfold move.
      destruct (owner L v) eqn:U, (is_late L k v) eqn:E; auto.
      apply Same, sees_levels; auto. rewrite <- not_true_iff_false in E. rewrite is_late_spec in *.
      lia.
    + rewrite !(proj1 (Answer _)) by auto. destruct (Terms y) as [H|(_ & c & H)]; rewrite !H; auto.
      unfold move. now rewrite Y.
  - intro a. apply (models_used m (answer (move a))); [|apply Answer]. intros v Used.
    destruct (owner L v) eqn:U; auto.
    rewrite (proj1 (Answer _)) by auto. destruct (Terms v) as [->|[]]; [|congruence]. unfold move.
    now rewrite U, Early.
Qed.

Lemma play_opening ls v : (forall a, play a (fix_all blank ls) v = a v) \/
  In v (map var_of ls) /\ exists b, forall a, play a (fix_all blank ls) v = b.
Proof.
  unfold fix_all. induction ls as [|l ls IH] using rev_ind.
  - left. intro. unfold play, term_of. cbn. now rewrite get_blank.
  - rewrite fold_left_app, map_app, in_app_iff. cbn [fold_left map In].
    set (T := fold_left _ ls blank) in *.
    assert (E : forall a, play a (set T (var_of l) (Some (Const (sign l)))) v = if v == var_of l
      then sign l else play a T v).
    { intro. now rewrite play_set. }
    setoid_rewrite E. destruct (same_spec v (var_of l)); [right; eauto | tauto].
Qed.

Theorem gates_sound L m k fixed gates d : begin_duel L m k fixed gates = Some d ->
  ~ truth (Levels L) m -> in_doubt d.
Proof.
  unfold begin_duel. intros H Loses. passed H Checks. injection H as <-.
  apply andb_prop in Checks as [[Early Fixed]%andb_prop New].
  split; cbn. { exists []. cbn. auto using In_clauses. }
  apply (winning_move L m k (fix_all blank fixed)) in Loses as (a & Beats).
  - destruct (gates_have_values _ _ _ _ a New) as (b & Same & Values). exists b. split; [|split].
    + unfold conjunctions_of. clear New.
      induction gates as [|[g inputs] gates IH] using rev_ind; intros h g' ls s.
      * cbn. now rewrite get_blank.
      * rewrite fold_left_app. cbn [fold_left]. rewrite get_set.
        destruct (h == _); [intros [= <- <- <-] | apply IH]; auto with datatypes.
    + intros c ([g inputs] & Gate%Values &
        [(l & <- & Hin)%in_map_iff|[<-|[]]]%in_app_or)%In_rev'%in_flat_map.
      * destruct (b g) eqn:G; [exists l | exists (Neg g)]; cbn; rewrite ?G; eauto using forallb_In.
      * apply NNPP. intro N. pose proof (unsatisfied _ _ (Pos g) N (or_introl eq_refl)) as G.
        cbn in G.
        rewrite Gate, <- not_true_iff_false in G. apply G, forallb_forall. intros l Hin.
        apply negb_false_iff. rewrite <- value_neg. apply (unsatisfied _ _ _ N). right.
        now apply in_map.
    + intros p Agree. apply Beats. intros v E. rewrite Agree by auto.
      destruct (play_opening fixed v) as [H|(_ & c & H)]; rewrite !H; auto. symmetry. auto.
  - intros v (n & c & l & Found & Hin & <-) U.
    apply (forallb_In _ _ c) in Early; [|apply In_clauses; now exists n].
    apply (forallb_In _ _ _ Early) in Hin. rewrite U in Hin. now apply negb_true_iff.
  - intro v. destruct (play_opening fixed v) as [|[(l & <- & Hin)%in_map_iff ?]]; auto. right.
    split; auto.
    now apply negb_true_iff, (forallb_In _ _ l Fixed).
Qed.

(** [vs] are the variables that yield from now on, from the last to the first. *)
Definition reorder (d : duel) (vs : list var) : option duel :=
  require forallb (is_late (prefix_levels d) (last_universal d)) vs in
  let (gs, rest) := peel (formula d) vs in
  Some {| prefix_levels := prefix_levels d; formula := formula d; last_universal :=
    last_universal d; opening := opening d;
          gates_by_inputs := gates_by_inputs d; order := map with_exposed gs; unowned :=
            rest; duties := duties d |}.

Lemma reorder_sound d vs d' : reorder d vs = Some d' -> in_doubt d -> in_doubt d'.
Proof.
  unfold reorder. intros H [_ Move]. passed H Late. destruct (peel _ _) as [gs rest] eqn:Peeled.
  injection H as <-.
  apply peel_spec in Peeled as (<- & ? & ?). split; auto. now exists gs.
Qed.

Definition add_response (d : duel) (fixed : clause) (signs : list bool) : option duel :=
  require forallb (fun l => is_late (prefix_levels d) (last_universal d) (var_of l)) fixed in
  let? (_, duty) := respond (gates_by_inputs d) (order d) (unowned d) signs
    (fix_all (opening d) fixed) in
  Some {| prefix_levels := prefix_levels d; formula := formula d; last_universal :=
    last_universal d; opening := opening d;
          gates_by_inputs := gates_by_inputs d; order := order d; unowned := unowned d; duties :=
            duty :: duties d |}.

Theorem response_sound d fixed signs d' : add_response d fixed signs = Some d' -> in_doubt d ->
  in_doubt d'.
Proof.
  unfold add_response. intros H [Order (a & Respects & Met & Beats)]. passed H Late.
  passed H as [T duty] Responds.
  injection H as <-. split; auto. exists a. cbn. repeat (split; auto). intros c [<-|]; auto.
  apply NNPP. intro Unmet.
  destruct Order as (gs & E & Layered & Late' & Same). rewrite E in Responds.
  apply (respond_spec _ a) in Responds as [Holds Kept]; auto. apply (Beats (play a T)).
  - intros v Early. rewrite Kept by (intros Hin%(forallb_In _ _ _ Late'); congruence).
    destruct (play_fix_all a v fixed (opening d)) as [|(l & Hin%(forallb_In _ _ _ Late) & <- & _)];
      auto.
    congruence.
  - intros n c Found. apply Holds, Same. now exists n.
Qed.

(** The duties, as a formula without universals. *)
Definition propositional : prefix := Levels {| flipped := true; level_table := blank |}.

Lemma duties_sound d : in_doubt d -> wins (game_of propositional) (satisfies_all (rev' (duties d))).
Proof.
  intros (_ & a & _ & Met & _). exists (fun _ => a). split; [split|]; auto.
  - intros b u. cbn. unfold owner, level. cbn [level_table]. now rewrite get_blank.
  - intros _ c. rewrite In_rev'. auto.
Qed.
