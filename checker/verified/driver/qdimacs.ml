(* Reads QDIMACS and DQDIMACS into the terms of Meaning.v. Trusted, so it is short and strict. *)

open Checker

exception Malformed of int * string

let words line =
  String.map (function '\t' | '\r' -> ' ' | c -> c) line
  |> String.split_on_char ' '
  |> List.filter (( <> ) "")

let is_decimal = String.for_all (String.contains "+-0123456789")

let read channel : binding list * clause list =
  let line = ref 0 and has_header = ref false in
  let bindings = ref [] and clauses = ref [] and literals = ref [] in
  let is_universal = Hashtbl.create 1024 in
  let fail cause = raise (Malformed (!line, cause)) in
  let number word =
    match int_of_string_opt word with
    | Some n when is_decimal word && String.length word <= 11 -> n
    | _ -> fail "expected a number"
  in
  let variables words =
    match List.rev_map number words with
    | 0 :: rest when List.for_all (fun v -> v > 0) rest -> List.rev rest
    | _ -> fail "expected variables, and then 0"
  in
  let bind universal binding v =
    if !clauses <> [] || !literals <> [] then fail "the prefix must come before the clauses";
    if Hashtbl.mem is_universal v then fail "a variable is bound twice";
    Hashtbl.add is_universal v universal;
    bindings := binding v :: !bindings
  in
  let take = function
    | 0 -> clauses := List.rev !literals :: !clauses; literals := []
    | n -> literals := (if n > 0 then Pos n else Neg (-n)) :: !literals
  in
  let read_line = function
    | [] -> ()
    | first :: _ when first.[0] = 'c' -> ()
    | [ "p"; "cnf"; _; _ ] when not !has_header -> has_header := true
    | _ when not !has_header -> fail "expected 'p cnf'; circuits are not covered"
    | "a" :: rest -> List.iter (bind true (fun v -> All v)) (variables rest)
    | "e" :: rest -> List.iter (bind false (fun v -> Ex v)) (variables rest)
    | "d" :: rest -> (
        match variables rest with
        | y :: us when List.for_all (fun u -> Hashtbl.find_opt is_universal u = Some true) us ->
            bind false (fun v -> Dep (v, us)) y
        | _ -> fail "expected a variable, and then universals that are bound")
    | words -> List.iter (fun word -> take (number word)) words
  in
  (try
     while true do
       let text = input_line channel in
       incr line;
       if String.contains (String.trim text) '\r' then fail "lines must end in line feeds";
       read_line (words text)
     done
   with End_of_file -> ());
  if !literals <> [] || not !has_header then fail "the file ends too soon";
  (List.rev !bindings, List.rev !clauses)
