(** Decides whether all CNFs of a circuit are of a kind. *)
From Coq Require Import List ZArith Bool.
From Sigma3 Require Import Spec.

Definition fits (k : kind) (c : clause) : bool :=
  (length c <=? width k) &&
  (length (filter is_positive c) <=? positives k) &&
  (length (filter (fun l => negb (is_positive l)) c) <=? negatives k).

Definition all_fit (k : kind) (c : circuit) : bool := forallb (forallb (fits k)) c.

Lemma fits_iff k f : forallb (fits k) f = true <-> has_kind k f.
Proof.
  unfold has_kind, fits.
  rewrite forallb_forall.
  split; intros Hall c Hin%Hall; rewrite !andb_true_iff, !Nat.leb_le in *; tauto.
Qed.

Lemma all_fit_iff k c : all_fit k c = true <-> Forall (has_kind k) c.
Proof.
  unfold all_fit.
  rewrite forallb_forall, Forall_forall.
  split; intros Hall f Hin; now apply fits_iff, Hall.
Qed.

Theorem is_of_kind k c : all_fit k c = true -> Forall (has_kind k) c.
Proof. apply all_fit_iff. Qed.

Theorem is_not_of_kind k c : negb (all_fit k c) = true -> ~ Forall (has_kind k) c.
Proof. rewrite <- all_fit_iff. now destruct (all_fit k c). Qed.

Theorem has_size c s : (size c =? s)%Z = true -> size c = s.
Proof. apply Z.eqb_eq. Qed.

Theorem has_variables m n : (m =? n) = true -> m = n.
Proof. apply Nat.eqb_eq. Qed.
