(** A copy of a CNF has its models, permuted. It has the same count, and the degrees in another
    order. So a variable of the largest degree may be taken to be the first. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs.
From Sigma3.Classification Require Import Permutations Clauses Degrees.
Import ListNotations.

Definition is_copy (n : nat) (p : permutation) (f copy : cnf) : Prop :=
  permutes n p /\ forall x, length x = n -> satisfies copy (permuted p x) = satisfies f x.

Lemma copy_exists k n p f :
  permutes n p -> has_kind k f -> exists copy, has_kind k copy /\ is_copy n p f copy.
Proof.
  intros Hp Hkind.
  destruct (inverse_exists n p Hp) as [q [Hq Hundoes]].
  exists (map (renamed q) f).
  split; [now apply has_kind_renamed|].
  split; [exact Hp|].
  intros x Hx.
  rewrite (satisfies_renamed n), Hundoes; auto using permuted_length.
Qed.

Section Copy.
  Context {n : nat} {p : permutation} {f copy : cnf} (Hcopy : is_copy n p f copy).

  Lemma copy_model y : length y = n -> satisfies copy y = true ->
    exists x, y = permuted p x /\ length x = n /\ weight x = weight y /\ satisfies f x = true.
  Proof.
    destruct Hcopy as [Hp Hsame].
    intros Hn Hy.
    destruct (permuted_onto n p y Hp Hn) as [x [Hx ->]].
    exists x.
    rewrite (permuted_weight n), <- Hsame; auto.
  Qed.

  Lemma copy_sound t : sound n t (satisfies f) -> sound n t (satisfies copy).
  Proof.
    intros Hsound y Hn Hy.
    destruct (copy_model y Hn Hy) as (x & _ & Hx & <- & Hmodel).
    auto.
  Qed.

  Lemma copy_count t : count n t (satisfies copy) = count n t (satisfies f).
  Proof.
    destruct Hcopy as [Hp Hsame].
    rewrite <- (count_permuted n t p _ Hp).
    apply count_ext.
    auto.
  Qed.

  Lemma copy_degree t v : v < n -> degree n t copy v = degree n t f (nth v p 0).
  Proof.
    destruct Hcopy as [Hp Hsame].
    intros Hv.
    unfold degree.
    rewrite <- (count_permuted n t p _ Hp).
    apply count_ext.
    intros x Hx _.
    now rewrite Hsame, (permuted_nth n).
  Qed.

  Lemma copy_first_leads t :
    (forall v, v < n -> (degree n t f v <= degree n t f (nth 0 p 0%nat))%Z) -> first_leads n t copy.
  Proof.
    intros Hlargest v Hv.
    rewrite !copy_degree by lia.
    apply Hlargest, permutes_nth; [apply Hcopy|exact Hv].
  Qed.

  Lemma copy_among t candidates :
    (forall x, length x = n -> weight x = t -> satisfies f x = true ->
      In (permuted p x) candidates) ->
    models_among n t copy candidates.
  Proof.
    intros Hinside y Hn <- Hy.
    destruct (copy_model y Hn Hy) as (x & Himage & Hx & Ht & Hmodel).
    rewrite Himage.
    auto.
  Qed.
End Copy.

Lemma largest_exists (value : nat -> Z) n :
  exists best, best < S n /\ forall v, v < S n -> (value v <= value best)%Z.
Proof.
  induction n as [|n [best [Hbest Hlargest]]].
  - exists 0.
    split; [lia|].
    intros v Hv.
    now replace v with 0 by lia.
  - exists (if (value best <=? value (S n))%Z then S n else best).
    destruct (Z.leb_spec (value best) (value (S n))) as [Horder|Horder].
    all: split; [lia|]; intros v Hv; specialize (Hlargest v).
    all: destruct (Nat.eq_dec v (S n)) as [->|Hearlier]; lia.
Qed.

Lemma leading_copy_exists k n t f : has_kind k f ->
  exists p copy, has_kind k copy /\ is_copy (S n) p f copy /\ first_leads (S n) t copy.
Proof.
  intros Hkind.
  destruct (largest_exists (degree (S n) t f) n) as [best [Hbest Hlargest]].
  destruct (any_variable_can_be_first (S n) best Hbest) as [p [Hp <-]].
  destruct (copy_exists k (S n) p f Hp Hkind) as [copy [Hits_kind Hcopy]].
  exists p, copy.
  auto using (copy_first_leads Hcopy).
Qed.
