(* The command. Trusted: [replay] is [accepts] of Checker.v, on steps that are read one by one. *)

let refuse rule cause =
  Printf.printf "s NOT VERIFIED\nc rule %s: %s\n" rule cause;
  exit 1

let trouble message =
  Printf.eprintf "qcheck-verified: error: %s\n" (String.escaped message);
  exit 2

let rec replay tape state count =
  if Steps.is_at_end tape then Checker.is_finished state
  else
    let rule, step = Steps.read tape in
    match Checker.advance state step with
    | Some next -> replay tape next (count + 1)
    | None -> refuse rule (Printf.sprintf "elaborated step %d does not follow" count)

let check formula proof expected =
  let bindings, clauses = Qdimacs.read (open_in_bin formula) in
  let channel = open_in_bin proof in
  let answer =
    match input_line channel with
    | "p elaborated SAT" -> true
    | "p elaborated UNSAT" -> false
    | _ | (exception End_of_file) -> refuse "format" "this is no elaborated proof"
  in
  if expected = [ string_of_bool (not answer) ] then refuse "result" "the other answer is expected"
  else if replay (Steps.of_channel channel) (Checker.start answer bindings clauses) 1 then
    Printf.printf "s VERIFIED\nc the formula is %b\n" answer
  else refuse "result" "the proof is unfinished"

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  match Array.to_list Sys.argv with
  | _ :: formula :: proof :: (([] | [ "true" ] | [ "false" ]) as expected) -> (
      try check formula proof expected with
      | Steps.Refused (rule, cause) -> refuse rule cause
      | Out_of_memory | Stack_overflow -> refuse "memory" "out of memory, so nothing is verified"
      | Qdimacs.Malformed (line, cause) ->
          trouble (Printf.sprintf "%s, line %d: %s" formula line cause)
      | Sys_error message -> trouble message)
  | _ -> trouble "usage: verified FORMULA ELABORATED [true|false]"
