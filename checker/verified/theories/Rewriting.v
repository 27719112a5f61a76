(** The rewrites. As in qcheck, only the conditions that the claim rests on are tested. *)

From Verified Require Import Basics Tables Games Prefix Matrix.
From Verified Require Import Redundancy ExtendedReduction Independence Declarations.

Inductive rewrite :=
  | Add (n : int) (c : clause) (h : hints)                    (* l *)
  | Forget (n : int) (pivot : option lit) (h : hints)         (* f *)
  | Shorten (n : int) (l : lit) (h : hints)                   (* s *)
  | DropUniversal (n : int) (l : lit) (h : hints)             (* u *)
  | DropByPaths (l : lit) (exits : clause) (ns : list int)    (* x *)
  | Declare (v : var) (level : int)                           (* n *)
  | DeclareDependent (v : var) (us : list var)                (* v *)
  | Detach (l : lit) (ys : list var) (why : reason)           (* i *)
  | Relevel (flipped : bool) (places : list (var * int))      (* m, j and q *)
  | Tidy (l : lit).                                           (* changes only the index *)

Definition levels_of (flipped : bool) (places : list (var * int)) : levels :=
  place_all {| flipped := flipped; level_table := blank |} places.

Definition apply_rewrite (claim : bool) (p : prefix) (m : matrix) (r : rewrite) :
  option (prefix * matrix) :=
  match r, p with
  | Add n c h, _ =>
    match lookup m n with
    | None => require claim || may_add p m c (hd_error c) h in Some (p, enter m n c)
    | Some _ => None
    end
  | Forget n pivot h, _ =>
    let? c := lookup m n in
    let m := forget m n in
    require negb claim || may_add p m c pivot h in Some (p, m)
  | Shorten n l h, _ =>
    let? c := lookup m n in
    require claim || redundant p m (without l c) None h in Some (p, shorten m n l)
  | DropUniversal n l h, _ =>
    let? c := lookup m n in
    require claim || is_universal p (var_of l) &&
      (reducible p c l || redundant p m (without l c) (Some l) h) in
    Some (p, shorten m n l)
  | DropByPaths l exits ns, _ => require claim ||
    off_the_paths p m l exits ns in Some (p, shorten_all m ns l)
  | Declare v k, Levels L => require negb (occurs m v) in Some (Levels (place L v k), m)
  | DeclareDependent v own, Sets us sets =>
    require negb (occurs m v) in Some (Sets us (set sets v own), m)
  | Detach l ys why, Sets us sets =>
    require claim || independent p m l ys why in Some (Sets us (blind sets (var_of l) ys), m)
  | Relevel flipped places, _ =>
    let L := levels_of flipped places in
    require relevels p m L (map fst places) in Some (Levels L, m)
  | Tidy l, _ => Some (p, tidy m l)
  | _, _ => None
  end.

Theorem rewrite_sound claim p m r p' m' : apply_rewrite claim p m r = Some (p', m') ->
  wrong claim (truth p m) -> wrong claim (truth p' m').
Proof.
  assert (Shorter : forall n l, truth p (shorten m n l) -> truth p m).
  { intros n l. apply wins_weaken. now intros a []%models_shorten. }
  destruct r; cbn [apply_rewrite]; intro H.
  - destruct (lookup m n) eqn:Free; [easy|]. passed H Test. injection H as <- <-.
    apply wrong_passes; intros ->.
    + apply wins_weaken. intro. now rewrite models_enter.
    + intros Wins%(qrat_sound _ _ _ _ _ Test). revert Wins. apply wins_weaken. intro.
      now rewrite models_enter.
  - passed H as c Found. passed H Test. injection H as <- <-. apply wrong_passes; intros ->.
    + intros Wins%(qrat_sound _ _ _ _ _ Test). revert Wins. apply wins_weaken. intro.
      now apply models_forget.
    + apply wins_weaken. intro. now rewrite (models_forget m n c).
  - passed H as c Found. passed H Test. injection H as <- <-.
    apply wrong_passes; intros ->; eauto using shortening_sound.
  - passed H as c Found. passed H Test. injection H as <- <-.
    apply wrong_passes; intros ->; [eauto|].
    apply andb_prop in Test as [U []%orb_prop];
      eauto using reduction_sound, universal_elimination_sound.
  - passed H Test. injection H as <- <-.
    apply wrong_passes; intros ->; [|now apply (extended_reduction_sound _ _ _ exits)].
    apply wins_weaken. now intros a []%models_shorten_all.
  - destruct p; [|easy]. passed H Test. injection H as <- <-.
    now apply wrong_iff, declaration_sound, negb_true_iff.
  - destruct p; [easy|]. passed H Test. injection H as <- <-.
    now apply wrong_iff, dependent_declaration_sound, negb_true_iff.
  - destruct p; [easy|]. passed H Test. injection H as <- <-.
    apply wrong_passes; intros ->;
      [apply blind_is_harder | now apply (independence_sound _ _ _ _ _ why)].
  - passed H Test. injection H as <- <-. now apply wrong_iff, (relevelling_sound _ _ _ _ Test).
  - now injection H as <- <-.
Qed.
