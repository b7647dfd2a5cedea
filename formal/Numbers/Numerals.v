(** Comparing real numbers that are written out, such as [sqrt 6 / 2] and [1.4536], by computing.

    A numeral is the syntax of such a number. [denote] turns it into the very term that a statement
    has, so a theorem about numerals proves a statement in ordinary notation. *)
From Coq Require Import ZArith QArith Reals Lra.
From Sigma3 Require Import Numbers.Surds.
Local Open Scope R_scope.

Inductive numeral :=
| Int (z : Z)
| Decimal (digits : Z) (power_of_ten : positive)
| Root (radicand : N)
| Plus (x y : numeral)
| Times (x y : numeral)
| Over (x y : numeral)
| Power (x : numeral) (exponent : nat).

Fixpoint denote (x : numeral) : R :=
  match x with
  | Int z => IZR z
  | Decimal digits power_of_ten => Q2R (digits # power_of_ten)
  | Root radicand => sqrt (IZR (Z.of_N radicand))
  | Plus x y => denote x + denote y
  | Times x y => denote x * denote y
  | Over x y => denote x / denote y
  | Power x exponent => denote x ^ exponent
  end.

Section Radicand.
Variable r : N.

Fixpoint power (x : surd) (exponent : nat) : surd :=
  match exponent with O => integer 1 | S lower => times r x (power x lower) end.

Lemma real_power x exponent : real r (power x exponent) = real r x ^ exponent.
Proof. induction exponent as [|e IH]; simpl; [apply real_integer|now rewrite real_times, IH]. Qed.

(** A numerator and a positive denominator. It fails at another radicand, and at a divisor that is
    not positive. *)
Fixpoint fraction (x : numeral) : option (surd * surd) :=
  let both x y (combine : surd -> surd -> surd -> surd -> option (surd * surd)) :=
    match x, y with Some (a, b), Some (c, d) => combine a b c d | _, _ => None end in
  match x with
  | Int z => Some (integer z, integer 1)
  | Decimal digits power_of_ten => Some (integer digits, integer (Zpos power_of_ten))
  | Root radicand => if (radicand =? r)%N then Some (Surd 0 1, integer 1) else None
  | Plus x y => both (fraction x) (fraction y) (fun a b c d =>
      Some (plus (times r a d) (times r c b), times r b d))
  | Times x y => both (fraction x) (fraction y) (fun a b c d => Some (times r a c, times r b d))
  | Over x y => both (fraction x) (fraction y) (fun a b c d =>
      if is_positive r c then Some (times r a d, times r b c) else None)
  | Power x exponent =>
      match fraction x with Some (a, b) => Some (power a exponent, power b exponent) | _ => None end
  end.

Definition stands_for (number : R) (result : option (surd * surd)) : Prop :=
  match result with
  | Some (top, bottom) => 0 < real r bottom /\ real r top = number * real r bottom
  | None => True
  end.

Lemma fraction_sound x : stands_for (denote x) (fraction x).
Proof.
  induction x as [z|digits ten|radicand|x IHx y IHy|x IHx y IHy|x IHx y IHy|x IHx e]; simpl.
  4-7: destruct (fraction x) as [[a b]|]; [destruct IHx as [Hb Ha]|exact I].
  4-6: destruct (fraction y) as [[c d]|]; [destruct IHy as [Hd Hc]|exact I].
  - rewrite !real_integer.
    lra.
  - rewrite !real_integer.
    assert (0 < IZR (Zpos ten)) by now apply IZR_lt.
    split; [assumption|].
    unfold Q2R.
    simpl.
    field.
    lra.
  - destruct (N.eqb_spec radicand r) as [->|]; simpl; [|exact I].
    unfold real.
    simpl.
    lra.
  - simpl.
    rewrite real_plus, !real_times, Ha, Hc.
    split; [nra|ring].
  - simpl.
    rewrite !real_times, Ha, Hc.
    split; [nra|ring].
  - destruct (is_positive r c) eqn:Hpositive; [apply is_positive_sound in Hpositive|exact I].
    simpl.
    rewrite !real_times.
    split; [nra|].
    rewrite Ha, Hc in *.
    field.
    nra.
  - simpl.
    rewrite !real_power, Ha.
    split; [now apply pow_lt|apply Rpow_mult_distr].
Qed.

(** [Some true] if x <= y, and [Some false] if y < x. *)
Definition compare (x y : numeral) : option bool :=
  match fraction x, fraction y with
  | Some (a, b), Some (c, d) => Some (at_most r (times r a d) (times r c b))
  | _, _ => None
  end.

Lemma compare_sound x y :
  match compare x y with
  | Some true => denote x <= denote y
  | Some false => denote y < denote x
  | None => True
  end.
Proof.
  unfold compare, at_most.
  pose proof (fraction_sound x) as Hx.
  destruct (fraction x) as [[a b]|]; [|exact I].
  pose proof (fraction_sound y) as Hy.
  destruct (fraction y) as [[c d]|]; [|exact I].
  destruct Hx as [Hb Ha], Hy as [Hd Hc].
  pose proof (is_nonneg_decides r (minus (times r c b) (times r a d))) as Hsign.
  rewrite real_minus, !real_times, Ha, Hc in Hsign.
  assert (Hcommon : 0 < real r b * real r d) by now apply Rmult_lt_0_compat.
  destruct (is_nonneg _ _).
  - apply (Rmult_le_reg_r _ _ _ Hcommon).
    lra.
  - apply (Rmult_lt_reg_r _ _ _ Hcommon).
    lra.
Qed.

Definition is_le (x y : numeral) : bool := match compare x y with Some b => b | None => false end.
Definition is_lt (x y : numeral) : bool :=
  match compare y x with Some b => negb b | None => false end.

Lemma is_le_sound x y : is_le x y = true -> denote x <= denote y.
Proof.
  unfold is_le.
  pose proof (compare_sound x y).
  now destruct (compare x y) as [[]|].
Qed.

Lemma is_lt_sound x y : is_lt x y = true -> denote x < denote y.
Proof.
  unfold is_lt.
  pose proof (compare_sound y x).
  now destruct (compare y x) as [[]|].
Qed.

End Radicand.
