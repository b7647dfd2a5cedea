(** Exact arithmetic on the numbers p + q * sqrt r, for integers p and q and one radicand r. *)
From Coq Require Import ZArith Reals Lra Lia.

Record surd := Surd { whole : Z; roots : Z }.

Section Radicand.
Variable radicand : N.
Let r := Z.of_N radicand.

Definition real (x : surd) : R := (IZR (whole x) + IZR (roots x) * sqrt (IZR r))%R.

Definition integer (z : Z) : surd := Surd z 0.
Definition plus (x y : surd) : surd := Surd (whole x + whole y) (roots x + roots y).
Definition minus (x y : surd) : surd := Surd (whole x - whole y) (roots x - roots y).
Definition times (x y : surd) : surd :=
  Surd (whole x * whole y + r * (roots x * roots y)) (whole x * roots y + roots x * whole y).

(** Where the two parts differ in sign, their squares decide. *)
Definition is_nonneg (x : surd) : bool :=
  let (p, q) := x in
  match 0 <=? p, 0 <=? q with
  | true, true => true
  | true, false => r * (q * q) <=? p * p
  | false, true => p * p <=? r * (q * q)
  | false, false => false
  end%Z.

Definition at_most (x y : surd) : bool := is_nonneg (minus y x).

Definition is_positive (x : surd) : bool := negb (is_nonneg (minus (integer 0) x)).

Local Open Scope R_scope.

Lemma root_squared : sqrt (IZR r) * sqrt (IZR r) = IZR r.
Proof. apply sqrt_sqrt, IZR_le, N2Z.is_nonneg. Qed.

Lemma real_integer z : real (integer z) = IZR z.
Proof.
  unfold real.
  simpl.
  ring.
Qed.

Lemma real_plus x y : real (plus x y) = real x + real y.
Proof.
  unfold real.
  simpl.
  rewrite !plus_IZR.
  ring.
Qed.

Lemma real_minus x y : real (minus x y) = real x - real y.
Proof.
  unfold real.
  simpl.
  rewrite !minus_IZR.
  ring.
Qed.

Lemma real_times x y : real (times x y) = real x * real y.
Proof.
  unfold real.
  simpl.
  rewrite !plus_IZR, !mult_IZR.
  rewrite <- root_squared at 1.
  ring.
Qed.

Lemma squares_as_reals p q :
  IZR (p * p) = IZR p * IZR p /\ IZR (r * (q * q)) = IZR q * sqrt (IZR r) * (IZR q * sqrt (IZR r)).
Proof.
  rewrite !mult_IZR.
  split; [reflexivity|].
  rewrite <- root_squared at 1.
  ring.
Qed.

Lemma leb_as_reals a b : if (a <=? b)%Z then IZR a <= IZR b else IZR b < IZR a.
Proof. destruct (Z.leb_spec a b); auto using IZR_le, IZR_lt. Qed.

Lemma is_nonneg_decides x : if is_nonneg x then 0 <= real x else real x < 0.
Proof.
  destruct x as [p q].
  unfold real, is_nonneg.
  cbn [whole roots].
  pose proof (leb_as_reals 0 p) as Hp.
  assert (Hq : if (0 <=? q)%Z then 0 <= IZR q * sqrt (IZR r) else IZR q * sqrt (IZR r) <= 0).
  { pose proof (sqrt_pos (IZR r)).
    pose proof (leb_as_reals 0 q).
    destruct (0 <=? q)%Z; nra. }
  pose proof (leb_as_reals (r * (q * q)) (p * p)) as Hwhole_larger.
  pose proof (leb_as_reals (p * p) (r * (q * q))) as Hroots_larger.
  destruct (squares_as_reals p q) as [Hpp Hqq].
  rewrite Hpp, Hqq in *.
  clear Hpp Hqq.
  set (irrational := IZR q * sqrt (IZR r)) in *.
  clearbody irrational.
  destruct (0 <=? p)%Z, (0 <=? q)%Z.
  - lra.
  - clear Hroots_larger.
    destruct (_ <=? _)%Z; nra.
  - clear Hwhole_larger.
    destruct (_ <=? _)%Z; nra.
  - lra.
Qed.

Lemma at_most_sound x y : at_most x y = true -> real x <= real y.
Proof.
  unfold at_most.
  intros Hcheck.
  pose proof (is_nonneg_decides (minus y x)) as Hsign.
  rewrite Hcheck, real_minus in Hsign.
  lra.
Qed.

Lemma is_positive_sound x : is_positive x = true -> 0 < real x.
Proof.
  unfold is_positive.
  pose proof (is_nonneg_decides (minus (integer 0) x)) as Hsign.
  rewrite real_minus, real_integer in Hsign.
  destruct (is_nonneg _); [discriminate|lra].
Qed.

End Radicand.
