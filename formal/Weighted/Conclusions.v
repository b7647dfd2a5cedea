(** From a checked proof to the numbers of a statement: a bound for all n, a base, and counts. *)
From Coq Require Import List ZArith Reals Lra Lia Bool.
From Sigma3 Require Import Spec Basics.Claims Basics.Growth Numbers.Surds Numbers.Numerals.
From Sigma3 Require Import Bounds.Rates Weighted.Argument Weighted.Words.
From Sigma3 Require Import Weighted.Checker Weighted.Soundness.
Import ListNotations.
Local Open Scope R_scope.

Definition Checked (O : outline) : Prop := Forall (Has_tables O) (tabled O) /\ outline_ok O = true.

Section Outline.
Variable O : outline.
Hypothesis Hchecked : Checked O.
Let r := radicand O.

Definition price_numeral (l : letter) : numeral :=
  let price := scaled_price O l in
  Over (Plus (Int (whole price)) (Times (Int (roots price)) (Root r))) (Int (price_unit O)).

(** a * B and B, for a^t * B^n is (a * B)^t * B^(n - t). *)
Definition per_one : numeral := Over (price_numeral (Free 0)) (price_numeral One).
Definition per_zero : numeral := price_numeral (Free 0).

Lemma exact_growth k :
  kind_ok O k = true -> count_grows_at_most k (denote per_one) (denote per_zero).
Proof.
  intros Hkind_ok n t f Ht Hkind Hsound.
  destruct Hchecked as [Htables Houtline].
  eapply Rle_trans; [now apply (weighted_branching_is_sound O k)|].
  change (denote per_one) with (letter_price O (Free 0) * / letter_price O One).
  change (denote per_zero) with (letter_price O (Free 0)).
  replace n with (t + (n - t))%nat at 1 by lia.
  rewrite pow_add, Rpow_mult_distr.
  lra.
Qed.

(** ** A bound for all n, with A and B as a statement writes them *)

Definition growth_ok (A B : numeral) : bool :=
  is_lt r (Int 0) per_one && is_le r per_one A && is_lt r (Int 0) per_zero && is_le r per_zero B.

Definition base_ok (A B base : numeral) : bool :=
  let squared_times_B := Times (Times base base) B in
  is_le r (Int 0) base && is_le r base (Int 2) &&
  (is_le r (Int 2) A && is_le r (Times squared_times_B (Plus A (Int (-1)))) A ||
   is_le r (Times squared_times_B A) (Int 4)).

Section Growth.
Variables (k : kind) (A B : numeral).
Hypothesis Hkind_ok : kind_ok O k = true.
Hypothesis Hgrowth : growth_ok A B = true.

Lemma stated_numbers : 0 < denote per_one <= denote A /\ 0 < denote per_zero <= denote B.
Proof.
  pose proof Hgrowth as Hall.
  unfold growth_ok in Hall.
  rewrite !andb_true_iff in Hall.
  destruct Hall as [[[Hone%is_lt_sound HA%is_le_sound] Hzero%is_lt_sound] HB%is_le_sound].
  now repeat split.
Qed.

Theorem count_for_all_n : count_grows_at_most k (denote A) (denote B).
Proof.
  intros n t f Ht Hkind Hsound.
  pose proof stated_numbers as Hnumbers.
  apply (Rle_trans _ _ _ (exact_growth k Hkind_ok n t f Ht Hkind Hsound)).
  apply Rmult_le_compat; (apply pow_le || apply pow_incr); lra.
Qed.

Theorem size_for_all_n : forall n t c, (t <= n)%nat -> Forall (has_kind k) c -> computes n t c ->
  IZR (choose n t) / (denote A ^ t * denote B ^ (n - t)) <= IZR (size c).
Proof.
  apply (size_from_growth _ _ _ count_for_all_n).
  pose proof stated_numbers.
  lra.
Qed.

Theorem base_for_majority base : base_ok A B base = true ->
  forall n c, Forall (has_kind k) c -> computes_majority n c ->
  denote base ^ n <= (INR n + 2) * IZR (size c).
Proof.
  intros [[Hnonneg%is_le_sound Htwo%is_le_sound]%andb_prop Hcases]%andb_prop.
  apply (base_from_growth _ _ _ _ count_for_all_n).
  pose proof stated_numbers as Hnumbers.
  unfold base_follows.
  repeat (split; [simpl in Hnonneg, Htwo; lra|]).
  apply orb_prop in Hcases as [[Hlarge%is_le_sound Hbase%is_le_sound]%andb_prop|Hbase%is_le_sound].
  - left.
    simpl in Hlarge, Hbase.
    lra.
  - right.
    simpl in Hbase.
    lra.
Qed.

End Growth.

(** ** A count for one n and t, which is the bound rounded down *)

Definition count_ok (n t : nat) (most : Z) : bool :=
  (t <=? n) && is_lt r (Times (Power per_one t) (Power per_zero (n - t))) (Int (most + 1)).

Theorem count_for_one_n k n t most :
  kind_ok O k = true -> count_ok n t most = true -> count_at_most k n t most.
Proof.
  intros Hkind_ok [Ht%Nat.leb_le Hbelow%is_lt_sound]%andb_prop f Hkind Hsound.
  apply Z.lt_succ_r, lt_IZR.
  exact (Rle_lt_trans _ _ _ (exact_growth k Hkind_ok n t f Ht Hkind Hsound) Hbelow).
Qed.

End Outline.
