(** The rules of joined proofs: splitting on an outermost variable, and halves. *)

From Verified Require Import Basics Tables Games Prefix.

(** * Splits *)

Definition under (l : lit) (cs : list clause) : list clause :=
  map (without (neg l)) (filter (fun c => negb (contains l c)) cs).

Lemma under_spec l cs a : satisfies_all (under l cs) a <-> satisfies_all cs (make_true a l).
Proof.
  assert (Same : forall c x, ~ In l c -> In x c -> x <> neg l ->
    value (make_true a l) x = value a x).
  { intros c x ? ? ?. apply value_update. intros []%same_var; congruence. }
  split.
  - intros H c C. destruct (contains_spec l c) as [|N]; [exists l; now rewrite value_make_true|].
    destruct (H (without (neg l) c)) as (x & []%In_without & ?); [|exists x; now rewrite (Same c)].
    apply in_map, filter_In. now destruct (contains_spec l c).
  - intros H _ (c & <- & [(x & X & Sat)%H N]%filter_In)%in_map_iff.
    destruct (contains_spec l c); [easy|].
    assert (x <> neg l) by (intros ->; now rewrite value_neg, value_make_true in Sat).
    exists x. now rewrite In_without, <- (Same c).
Qed.

Definition mentions (cs : list clause) (v : var) : Prop :=
  exists c l, In c cs /\ In l c /\ var_of l = v.

Lemma satisfies_mentioned cs p q : (forall v, mentions cs v -> p v = q v) -> satisfies_all cs p ->
  satisfies_all cs q.
Proof.
  intros Same H c C. apply (satisfies_same p); auto. intros l ?. apply Same. now exists c, l.
Qed.

Lemma update_twice a v b c : update (update a v b) v c = update a v c.
Proof. extensionality w. unfold update. now destruct (w == v). Qed.

Section Splitting.
  Variables (G : game) (cs : list clause).
  Notation truth_under l := (wins G (satisfies_all (under l cs))).

  Lemma one_side_wins l : universal G (var_of l) = false -> truth_under l ->
    wins G (satisfies_all cs).
  Proof.
    intros Y (s & S & Wins). eexists.
    split; [apply (redefine G s (var_of l) (fun _ => sign l)); auto|].
    intro a. apply under_spec, Wins.
  Qed.

  Lemma each_side_wins l : universal G (var_of l) = true -> wins G (satisfies_all cs) ->
    truth_under l.
  Proof.
    intros U (s & S & Wins). exists (fun a => update (s (make_true a l)) (var_of l) (a (var_of l))).
    split; [split|].
    - intros a u V. unfold update. destruct (same_spec u (var_of l)) as [->|]; auto.
      rewrite (keeps _ _ S); auto. now apply update_other.
    - intros a b y Y Same. rewrite !update_other by congruence. apply S; auto.
      intros u ? ?. unfold make_true, update. destruct (u == _); auto.
    - intro a. apply under_spec. unfold make_true at 1. rewrite update_twice.
      replace (sign l) with (s (make_true a l) (var_of l)); [now rewrite update_idle|].
      rewrite (keeps _ _ S); auto. apply update_same.
  Qed.

  Definition is_outermost (x : var) : Prop := forall v, mentions cs v ->
    if universal G x then universal G v = false -> sees G v x = true else universal G v = true ->
      sees G x v = false.

  Lemma both_sides_win x : universal G x = true -> is_outermost x ->
    (forall b, truth_under (literal x b)) -> wins G (satisfies_all cs).
  Proof.
    unfold is_outermost. intros U Outermost (s & Both)%choice. rewrite U in Outermost.
    exists (fun a v => if universal G v then a v else sees G v x && s (a x) a v). split; [split|].
    - now intros a u ->.
    - intros a b y Y Same. rewrite Y. destruct (sees G y x) eqn:Seen; auto.
      rewrite (Same x) by auto. now apply Both.
    - intro a. destruct (Both (a x)) as [S Wins]. generalize (proj1 (under_spec _ _ _) (Wins a)).
      replace (make_true _ _) with (s (a x) a).
      2: { rewrite <- (update_idle (s (a x) a) x) at 1. rewrite (keeps _ _ S)
             by auto. now destruct (a x). }
      apply satisfies_mentioned. intros v V.
      destruct (universal G v) eqn:Y; [now apply S | now rewrite Outermost].
  Qed.

  Lemma some_side_wins x : universal G x = false -> is_outermost x ->
    wins G (satisfies_all cs) -> exists b, truth_under (literal x b).
  Proof.
    unfold is_outermost. intros Y Outermost (s & S & Wins). rewrite Y in Outermost.
    set (hide (a : assignment) u := negb (sees G x u) && a u). exists (s (fun _ => false) x).
    exists (fun a v => if universal G v then a v else s (hide a) v). split; [split|].
    - now intros a u ->.
    - intros a b y Z Same. rewrite Z. apply S; auto. intros u ? ?. unfold hide. now rewrite Same.
    - intro a. apply under_spec. generalize (Wins (hide a)). apply satisfies_mentioned. intros v V.
      replace (make_true _ _ v)
        with (if v == x then s (fun _ => false) x else if universal G v then a v else s (hide a) v)
        by now destruct (s _ x).
      destruct (same_spec v x) as [->|].
      + apply S; auto. intros u _ Seen. unfold hide. now rewrite Seen.
      + destruct (universal G v) eqn:U; auto. rewrite (keeps _ _ S) by auto. unfold hide.
        now rewrite Outermost.
  Qed.

  (** The winner's own variable needs only one side. *)
  Theorem decision_sound claim l : universal G (var_of l) = negb claim ->
    wrong claim (wins G (satisfies_all cs)) -> wrong claim (truth_under l).
  Proof.
    intro U. apply wrong_passes; intros ->; [now apply one_side_wins | now apply each_side_wins].
  Qed.

  Theorem split_sound claim x : is_outermost x -> wrong claim (wins G (satisfies_all cs)) ->
    exists b, wrong claim (truth_under (literal x b)).
  Proof.
    intros Outermost Wrong. destruct (bool_dec (universal G x) (negb claim)) as [|U].
    { exists true. now apply decision_sound. }
    destruct claim; cbn in *.
    - apply not_all_ex_not. intro. apply Wrong, (both_sides_win x); auto using not_false_is_true.
    - apply some_side_wins; auto using not_true_is_false.
  Qed.
End Splitting.

Definition outermost (p : prefix) (cs : list clause) (x : var) : bool :=
  let u := is_universal p x in
  forallb (forallb (fun l =>
    let v := var_of l in
    if u then is_universal p v || may_see p v x else negb (is_universal p v && may_see p x v))) cs.

Lemma outermost_spec p cs x : outermost p cs x = true -> is_outermost (game_of p) cs x.
Proof.
  intros H _ (c & l & C%(forallb_In _ _ _ H) & Hin & <-). apply (forallb_In _ _ _ C) in Hin.
  cbn in *.
  destruct (is_universal p x); intro E; rewrite E in Hin; auto. now apply negb_true_iff.
Qed.

(** * Halves *)

Lemma side_by_side G (first : var -> bool) (A B : assignment -> Prop) :
  (forall p q, (forall v, first v = true -> p v = q v) -> A p -> A q) ->
  (forall p q, (forall v, first v = false -> p v = q v) -> B p -> B q) ->
  wins G A -> wins G B -> wins G (fun p => A p /\ B p).
Proof.
  intros OnA OnB (s & S & WinsA) (t & T & WinsB).
  exists (fun a v => if first v then s a v else t a v). split; [split|].
  - intros a u U. destruct (first u); [now apply S | now apply T].
  - intros a b y Y Same. destruct (first y); [now apply S | now apply T].
  - intro a. split; [apply (OnA (s a)) | apply (OnB (t a))]; auto; now intros v ->.
Qed.

Section Halves.
  Variable first : var -> bool.

  Definition is_on (side : bool) (l : lit) : bool := Bool.eqb (first (var_of l)) side.
  Definition half (side : bool) (cs links : list clause) : list clause :=
    filter (forallb (is_on side)) cs ++ map (filter (is_on side)) links.
  Definition fall_apart (cs : list clause) : bool :=
    forallb (fun c => forallb (is_on true) c || forallb (is_on false) c) cs.

  Lemma half_reads side cs links p q : (forall v, first v = side -> p v = q v) ->
    satisfies_all (half side cs links) p -> satisfies_all (half side cs links) q.
  Proof.
    intro Same. apply satisfies_mentioned. intros _ (c & l & C & Hin & <-). apply Same, eqb_prop.
    apply in_app_or in C as [[_ C]%filter_In|(d & <- & _)%in_map_iff];
      [apply (forallb_In _ _ _ C Hin) | now apply filter_In in Hin].
  Qed.

  Theorem true_halves_sound G cs : fall_apart cs = true -> ~ wins G (satisfies_all cs) ->
    exists side, ~ wins G (satisfies_all (half side cs [])).
  Proof.
    intros Apart Loses. apply not_all_ex_not. intro Both. apply Loses.
    eapply wins_weaken; [|apply
      (side_by_side G first _ _ (half_reads _ _ _) (half_reads _ _ _) (Both true) (Both false))].
    intros p [A B] c C. destruct (orb_prop _ _ (forallb_In _ _ _ Apart C)); [apply A | apply B];
      apply in_or_app; left; now apply filter_In.
  Qed.

  (** If the universal player wins both, each has a false clause: one of the formula, or its part of
      the link. *)
  Theorem false_halves_sound L cs link : wins (game_of (Levels L)) (satisfies_all (cs ++ [link])) ->
    exists side, wins (game_of (Levels L)) (satisfies_all (half side cs [link])).
  Proof.
    intro Wins. apply NNPP. intro None. revert Wins. apply determined.
    assert (Beats : forall side, wins (game_of (Levels (dual L))) (fun p =>
      ~ satisfies_all (half side cs [link]) p)).
    { intro side. apply determined. eauto. }
    eapply wins_weaken; [|apply (side_by_side _ first _ _) with (3 := Beats true) (4 :=
      Beats false)].
    2,3: intros p q Same N; contradict N; revert N; apply half_reads; symmetry; auto.
    intros p [A B] Holds. destruct (Holds link) as (l & Hin & Sat); [auto with datatypes|].
    assert (satisfies_all (half (first (var_of l)) cs [link]) p);
      [|now destruct (first (var_of l))].
    intros c [[]%filter_In|[<-|[]]]%in_app_or; [auto with datatypes|]. exists l. rewrite filter_In.
    repeat split; auto. apply eqb_reflx.
  Qed.
End Halves.

(** * The formulas that replace one *)

Inductive division := Renumber | Split (v : var) | Decide (l : lit) | Halve (first : list var).

Definition cases (claim : bool) (p : prefix) (cs : list clause) (how : division) :
  option (list (list clause)) :=
  match how, p with
  | Renumber, _ => Some [cs]
  | Split v, _ => require outermost p cs v in Some [under (Pos v) cs; under (Neg v) cs]
  | Decide l, _ =>
    require Bool.eqb (is_universal p (var_of l)) (negb claim) && outermost p cs (var_of l) in
    Some [under l cs]
  | Halve vs, Levels _ =>
    let first := get false (marking vs) in
    let (own, links) := if claim then (cs, []) else (removelast cs, [last cs []]) in
    require fall_apart first own && (claim || match cs with [] => false | _ => true end) in
    Some [half first true own links; half first false own links]
  | _, _ => None
  end.

Lemma cases_sound claim p cs how parts : cases claim p cs how = Some parts ->
  wrong claim (wins (game_of p) (satisfies_all cs)) ->
  exists part, In part parts /\ wrong claim (wins (game_of p) (satisfies_all part)).
Proof.
  intros H Wrong. destruct how; cbn [cases] in H.
  - injection H as <-. exists cs. auto with datatypes.
  - passed H Outermost. injection H as <-.
    apply (split_sound _ _ _ v) in Wrong as ([] & Wrong); [| |now apply outermost_spec];
      eexists; (split; [|exact Wrong]); cbn; auto.
  - passed H Checks. injection H as <-. apply andb_prop in Checks as [U%eqb_prop _].
    exists (under l cs). split; [now left | now apply decision_sound].
  - destruct p as [L|]; [|easy].
    destruct claim; passed H Checks; injection H as <-; apply andb_prop in Checks as [Apart Some].
    + destruct (true_halves_sound _ _ _ Apart Wrong) as ([] & Loses); eexists;
        (split; [|exact Loses]); cbn; auto.
    + rewrite (app_removelast_last [] (l := cs)) in Wrong by now destruct cs.
      destruct (false_halves_sound (get false (marking first)) _ _ _ Wrong) as ([] & Wins); eexists;
        (split; [|exact Wins]); cbn; auto.
Qed.
