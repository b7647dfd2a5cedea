(** Short names for what the library proves about all CNFs of a kind.
    A project's final statements spell them out in the words of [Spec]. *)
From Coq Require Import List ZArith.
From Sigma3 Require Import Spec.

(** S(n, t) <= most *)
Definition count_at_most (k : kind) (n t : nat) (most : Z) : Prop :=
  forall f, has_kind k f -> sound n t (satisfies f) -> (count n t (satisfies f) <= most)%Z.

(** size(n, t) >= least *)
Definition size_at_least (k : kind) (n t : nat) (least : Z) : Prop :=
  forall c, Forall (has_kind k) c -> computes n t c -> (least <= size c)%Z.
