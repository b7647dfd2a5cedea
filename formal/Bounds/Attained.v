(** A bound on counts is exact if some CNF attains it. The CNF is a hint, and is counted here. *)
From Coq Require Import List ZArith Bool.
From Sigma3 Require Import Spec Circuits.Shape Circuits.Tally.

Definition attains (k : kind) (n t : nat) (most : Z) (f : cnf) : bool :=
  match tally n t f with
  | Some models => forallb (fits k) f && (models =? most)%Z
  | None => false
  end.

Theorem attained k n t most f : attains k n t most f = true ->
  exists g, has_kind k g /\ sound n t (satisfies g) /\ count n t (satisfies g) = most.
Proof.
  unfold attains.
  destruct (tally n t f) as [models|] eqn:Htally; [|discriminate].
  intros [Hkind%fits_iff <-%Z.eqb_eq]%andb_prop.
  exists f.
  split; [assumption|].
  now apply tally_tallies.
Qed.
