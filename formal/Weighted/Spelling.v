(** Tables in the spelling of a certificate, where a word is a text such as "1LD".

    Nothing is proved about this: the checker sees only the table that comes out. *)
From Coq Require Import List ZArith Strings.Byte.
From Sigma3 Require Import Weighted.Argument.
Import ListNotations.

(** Coq reads this several times as fast as a [string], which has eight Booleans a character. *)
Record text := Text { characters : list byte }.
Declare Scope text_scope.
Bind Scope text_scope with text.
String Notation text Text characters : text_scope.

Fixpoint class_named (names : list byte) (name : byte) : nat :=
  match names with
  | [] => 0
  | first :: later => if Byte.eqb first name then 0 else S (class_named later name)
  end.

Definition letter_of (names : text) (character : byte) : letter :=
  match character with
  | "0"%byte => Zero
  | "1"%byte => One
  | name => Free (class_named (characters names) name)
  end.

Inductive line := Line (coefficient : Z) (spelling : text).

(** [names] has the letter of each class, in their order. *)
Definition spelled (names : text) (scale : Z) (lines : list line) : table :=
  let entry_of '(Line c spelling) := Entry c (map (letter_of names) (characters spelling)) in
  Table scale (map entry_of lines).

(** [in_clauses] has a 1 for each clause that has the variable, and a 0 for each other. *)
Definition role_with (class : nat) (is_closed : bool) (in_clauses : text) : role :=
  Role class is_closed (map (Byte.eqb "1") (characters in_clauses)).
