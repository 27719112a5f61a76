(** What it means for a QBF or a DQBF to be true.

    To believe the main theorem, [check_sound] in Checker.v, you have to agree with this page and
    with no other. Recursive.v shows that for a QBF it says the same as the usual definition. *)

From Coq Require PrimInt63.
From Coq Require Export Bool List.
Export ListNotations.

(** A variable is its number in the file, as a machine integer. *)
Notation int := PrimInt63.int.
Notation var := PrimInt63.int (only parsing).
Infix "==" := PrimInt63.eqb (at level 35).

Inductive lit := Pos (v : var) | Neg (v : var).
Definition clause := list lit.
Definition assignment := var -> bool.

Definition value (a : assignment) (l : lit) : bool :=
  match l with Pos v => a v | Neg v => negb (a v) end.

Definition satisfies (a : assignment) (c : clause) : Prop :=
  exists l, In l c /\ value a l = true.

Definition satisfies_all (cs : list clause) (a : assignment) : Prop :=
  forall c, In c cs -> satisfies a c.

(** A game says which variables are universal, and which of those each existential may see. *)
Record game := { universal : var -> bool; sees : var -> var -> bool }.

(** A strategy is all Skolem functions in one. From the universal player's move [a] it makes the
    play [s a], which keeps that move, and in which each existential reads only what it sees. *)
Record strategy (G : game) (s : assignment -> assignment) : Prop := {
  keeps : forall a u, universal G u = true -> s a u = a u;
  reads : forall a b y, universal G y = false ->
    (forall u, universal G u = true -> sees G y u = true -> a u = b u) -> s a y = s b y }.

Definition wins (G : game) (goal : assignment -> Prop) : Prop :=
  exists s, strategy G s /\ forall a, goal (s a).

(** The variables of a file's [a], [e] and [d] lines, outermost first. *)
Inductive binding := All (v : var) | Ex (v : var) | Dep (v : var) (us : list var).

Definition is_bound_by_all (bs : list binding) (u : var) : bool :=
  existsb (fun b => match b with All v => v == u | _ => false end) bs.

(** [Ex] depends on the universals before it, [Dep] on its list, and a free variable on nothing. *)
Fixpoint dependencies (before : list var) (bs : list binding) (y : var) : list var :=
  match bs with
  | [] => []
  | All v :: rest => dependencies (v :: before) rest y
  | Ex v :: rest => if v == y then before else dependencies before rest y
  | Dep v us :: rest => if v == y then us else dependencies before rest y
  end.

Definition game_of_bindings (bs : list binding) : game :=
  {| universal := is_bound_by_all bs;
     sees y u := existsb (fun v => v == u) (dependencies [] bs y) |}.

Definition is_true (bs : list binding) (cs : list clause) : Prop :=
  wins (game_of_bindings bs) (satisfies_all cs).
