(** The form of a bound for all n. It stands apart, as it needs the real numbers. *)
From Coq Require Import Reals.
From Sigma3 Require Import Spec.

(** S(n, t) <= per_one^t * per_zero^(n - t). For the bound a^t * B^n, these are a * B and B. *)
Definition count_grows_at_most (k : kind) (per_one per_zero : R) : Prop :=
  forall n t f, t <= n -> has_kind k f -> sound n t (satisfies f) ->
  (IZR (count n t (satisfies f)) <= per_one ^ t * per_zero ^ (n - t))%R.
