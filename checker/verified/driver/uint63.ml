(* Coq's unsigned 63-bit integers, as OCaml's on a 64-bit machine. Trusted. *)

type t = int

let () = assert (Sys.int_size = 63)

external of_int : int -> t = "%identity"

let equal (a : t) b = a = b
let lt a b = a lxor min_int < b lxor min_int
let add = ( + )
let mul = ( * )
let l_and = ( land )
let l_xor = ( lxor )
let[@inline] l_sr a n = if 0 <= n && n < 63 then a lsr n else 0
