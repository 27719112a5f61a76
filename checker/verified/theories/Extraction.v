(** Writes the checker as OCaml, and prints the axioms of the theorems for scripts/prove. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOCamlInt63.
From Verified Require Checker Recursive.

Print Assumptions Checker.check_sound.
Print Assumptions Recursive.truth_is_recursive.

Extraction "checker.ml" Checker.start Checker.advance Checker.is_finished.
