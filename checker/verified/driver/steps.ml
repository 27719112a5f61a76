(* Reads what `qcheck --elaborate` writes. Not trusted: the theorem holds for any steps. *)

open Checker

exception Refused of string * string (* a rule, and the cause *)

type tape = { channel : in_channel; buffer : Bytes.t; mutable at : int; mutable filled : int }

let of_channel channel = { channel; buffer = Bytes.create 65536; at = 0; filled = 0 }

let is_at_end t =
  t.at = t.filled
  && begin
       t.at <- 0;
       t.filled <- input t.channel t.buffer 0 (Bytes.length t.buffer);
       t.filled = 0
     end

let[@inline] byte t =
  if t.at = t.filled && is_at_end t then raise (Refused ("format", "the file is cut off"));
  t.at <- t.at + 1;
  Char.code (Bytes.unsafe_get t.buffer (t.at - 1))

let rec number t =
  let b = byte t in
  if b < 128 then b else b - 128 + (number t lsl 7)

let flag t = number t <> 0
let decoded n = if n land 1 = 0 then Pos (n lsr 1) else Neg (n lsr 1)
let literal t = decoded (number t)
let pair first second t = let x = first t in (x, second t)

let list item t =
  let rec gather n found = if n <= 0 then List.rev found else gather (n - 1) (item t :: found) in
  gather (number t) []

let clause = list literal
let places = list (pair number number)

let hints t =
  let rec backwards n found = if n <= 0 then found else backwards (n - 1) (number t :: found) in
  let rec group run groups = function
    | [] -> { first_hints = run; groups }
    | n :: earlier when n land 1 = 0 -> group ((n lsr 1) :: run) groups earlier
    | n :: earlier -> group [] ((n lsr 1, run) :: groups) earlier
  in
  group [] [] (backwards (number t) [])

let item t = let n = number t in if n land 1 =
  0 then Assume (decoded (n lsr 1)) else Remove (n lsr 1)
let link t = match number t with 0 -> Reduce | n -> Resolve (n, literal t)

(* Many variables have the same long dependency set, so each set is kept once. *)
module Sets = Hashtbl.Make (struct
  type t = int list
  let equal = List.equal Int.equal
  let hash = List.fold_left (fun h u -> (31 * h + u) land max_int) 0
end)

let sets = Sets.create 64
let shared us = match Sets.find_opt sets us with Some known -> known | None -> Sets.add sets us us;
  us

(* The next step, with the name of its rule. *)
let read t : string * step =
  let ( >>= ) reader continue = continue (reader t) in
  let detach why = literal >>= fun l -> list number >>= fun ys ->
    ("independence", Rewrite (Detach (l, ys, why ()))) in
  match Char.chr (byte t) with
  | 'Q' -> flag >>= fun f -> ("prefix", AsQbf (f, places t))
  | 'D' -> ("prefix", AsDqbf)
  | 'l' -> number >>= fun n -> clause >>= fun c -> ("qrat", Rewrite (Add (n, c, hints t)))
  | 'f' ->
      number >>= fun n -> number >>= fun pivot ->
      ("qrat", Rewrite (Forget (n, (if pivot = 0 then None else Some (decoded pivot)), hints t)))
  | 's' -> number >>= fun n -> literal >>= fun l -> ("at", Rewrite (Shorten (n, l, hints t)))
  | 'u' ->
      number >>= fun n -> literal >>= fun l ->
      ("universal-elimination", Rewrite (DropUniversal (n, l, hints t)))
  | 'x' ->
      literal >>= fun l -> clause >>= fun exits ->
      ("extended-reduction", Rewrite (DropByPaths (l, exits, list number t)))
  | 'n' -> number >>= fun v -> ("fresh-variable", Rewrite (Declare (v, number t)))
  | 'v' -> number >>= fun v ->
    ("fresh-variable", Rewrite (DeclareDependent (v, shared (list number t))))
  | 'g' -> detach (fun () -> Guarded)
  | 'e' -> detach (fun () -> number >>= fun first -> Equal (first, number t))
  | 'p' -> detach (fun () -> clause >>= fun exits -> OffThePaths (exits, clause t))
  | 'm' -> flag >>= fun f -> ("prefix", Rewrite (Relevel (f, places t)))
  | 't' -> ("rewrite", Rewrite (Tidy (literal t)))
  | 'z' -> number >>= fun n -> places >>= fun gs ->
    ("negation", Negate (n, gs, list (pair number literal) t))
  | 'N' -> ("rewrite", Divide Renumber)
  | 'b' -> ("split", Divide (Split (number t lsr 1)))
  | 'd' -> ("split", Divide (Decide (literal t)))
  | 'h' -> ("halves", Divide (Halve (list number t)))
  | 'o' -> number >>= fun k -> clause >>= fun fixed ->
    ("gate", BeginResponses (k, fixed, list (pair number clause) t))
  | 'y' -> ("response", Yielding (list number t))
  | 'w' -> clause >>= fun fixed -> ("response", Respond (fixed, list flag t))
  | 'W' -> ("response", EndResponses)
  | 'B' -> ("rewrite", BeginDerivation)
  | 'I' -> number >>= fun id -> ("input-clause", Infer (Input (id, number t)))
  | 'P' -> number >>= fun slot -> number >>= fun n ->
    ("generalized-cube", Infer (Prepare (slot, n, literal t)))
  | 'C' -> number >>= fun id -> number >>= fun k ->
    ("initial-cube", Infer (Cube (id, k, list item t)))
  | 'R' ->
      number >>= fun id -> clause >>= fun stated -> number >>= fun first ->
      ("q-resolution", Infer (Chain (id, stated, first, list link t)))
  | 'F' -> ("antecedent", Infer (Discard (number t)))
  | 'E' -> ("result", Conclude (number t))
  | '?' -> raise (Refused
    ("long-distance", "the exception for merged literals of one phase is not proved"))
  | _ -> raise (Refused ("format", "there is no such step"))
