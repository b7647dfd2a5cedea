(** A word of a table stands for all its arrangements: the ways to permute each group of twins.

    They are far too many to list, and the checker never does. Their values on an input sum to a
    product of coefficients of polynomials, one for each group. The polynomial of some letters is
    the product of (value on false + value on true * z), and the coefficient is that of z^j, where
    j is the group's number of true variables. Those numbers are the input's tally. *)
From Coq Require Import List ZArith Lia Permutation.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words.
Import ListNotations.

Fixpoint insertions (l : letter) (w : word) : list word :=
  (l :: w) :: match w with [] => [] | first :: rest => map (cons first) (insertions l rest) end.

Fixpoint permutations (w : word) : list word :=
  match w with [] => [[]] | l :: rest => flat_map (insertions l) (permutations rest) end.

Fixpoint arrangements (gs : list group) (w : word) : list word :=
  match gs with
  | [] => [[]]
  | Group _ size :: others =>
      concatenations (permutations (firstn size w)) (arrangements others (skipn size w))
  end.

Fixpoint arrangement_count (gs : list group) : nat :=
  match gs with [] => 1 | Group _ size :: others => fact size * arrangement_count others end.

(** ** What an arrangement keeps *)

Lemma insertion_permutes l w w' : In w' (insertions l w) -> Permutation w' (l :: w).
Proof.
  revert w'.
  induction w as [|first rest IH]; intros w' [<-|Hin]; try easy.
  apply in_map_iff in Hin as [tail [<- Htail%IH]].
  rewrite Htail.
  apply perm_swap.
Qed.

Lemma permutation_permutes w w' : In w' (permutations w) -> Permutation w' w.
Proof.
  revert w'.
  induction w as [|l rest IH]; simpl; intros w' Hin.
  - now destruct Hin as [<-|].
  - apply in_flat_map in Hin as [shorter [Hshorter%IH Hin%insertion_permutes]].
    now rewrite Hin, Hshorter.
Qed.

Lemma cut_first_group {A} r size others (l : list A) :
  length l = length (roles (Group r size :: others)) ->
  length (firstn size l) = size /\ length (skipn size l) = length (roles others).
Proof.
  simpl.
  rewrite app_length, repeat_length.
  apply cut_at.
Qed.

(** It has the same letters, and gives each role the same letters. *)
Lemma arrangement_permutes gs w w' :
  length w = length (roles gs) -> In w' (arrangements gs w) ->
  Permutation w' w /\ Permutation (combine (roles gs) w') (combine (roles gs) w).
Proof.
  revert w w'.
  induction gs as [|[r size] others IH]; intros w w' Hlength Hin.
  - destruct w; [|discriminate].
    now destruct Hin as [<-|].
  - apply cut_first_group in Hlength as [Hfront_length Hback_length].
    apply in_concatenations in Hin as (front & back & Hfront%permutation_permutes & Hback & ->).
    destruct (IH _ _ Hback_length Hback) as [Hletters Hpairs].
    rewrite <- (firstn_skipn size w).
    split; [now apply Permutation_app|].
    simpl.
    rewrite <- Hfront_length at 2.
    rewrite combine_repeat_app.
    rewrite <- Hfront_length, <- Hfront at 1.
    rewrite combine_repeat_app.
    auto using Permutation_app, Permutation_map.
Qed.

Lemma old_word_has_one_arrangement gs w :
  In w (arrangements gs (old_word (roles gs))) -> w = old_word (roles gs).
Proof.
  intros [Hletters Hpairs]%arrangement_permutes; [|apply map_length].
  assert (Hlength : length w = length (roles gs)) by (rewrite Hletters; apply map_length).
  assert (Hold : forall r l, In (r, l) (combine (roles gs) w) -> l = Free (role_class r)).
  { intros r l.
    rewrite Hpairs.
    rewrite <- (map_id (roles gs)) at 1.
    unfold old_word.
    rewrite combine_maps.
    now intros [r' [[= -> <-] _]]%in_map_iff. }
  clear Hletters Hpairs.
  revert w Hlength Hold.
  induction (roles gs) as [|r others IH]; intros [|l w] [=] Hold; simpl in *; f_equal; auto.
Qed.

Lemma insertions_length l w : length (insertions l w) = S (length w).
Proof. induction w; simpl; rewrite ?map_length; auto. Qed.

Lemma permutations_length w : length (permutations w) = fact (length w).
Proof.
  induction w as [|l w IH]; simpl; [reflexivity|].
  rewrite (flat_map_length_constant _ (S (length w))), IH; [lia|].
  intros w' Hw'%permutation_permutes.
  now rewrite insertions_length, Hw'.
Qed.

Lemma arrangements_length gs w :
  length w = length (roles gs) -> length (arrangements gs w) = arrangement_count gs.
Proof.
  revert w.
  induction gs as [|[r size] others IH]; intros w Hlength; [reflexivity|].
  apply cut_first_group in Hlength as [Hfront Hback].
  simpl.
  unfold concatenations.
  rewrite (flat_map_length_constant _ (arrangement_count others)).
  - now rewrite permutations_length, Hfront.
  - intros.
    rewrite map_length.
    auto.
Qed.

Lemma arrangement_count_positive gs : 0 < arrangement_count gs.
Proof. induction gs as [|[]]; simpl; auto using Nat.mul_pos_pos, lt_O_fact. Qed.

(** ** The sum of the arrangements' values *)

Local Open Scope Z_scope.

Fixpoint add_polynomials (p q : list Z) : list Z :=
  match p, q with
  | a :: p, b :: q => a + b :: add_polynomials p q
  | [], longer | longer, [] => longer
  end.

Lemma nth_add_polynomials j p q : nth j (add_polynomials p q) 0 = nth j p 0 + nth j q 0.
Proof.
  revert j q.
  induction p as [|a p IH]; intros [|j] [|b q]; simpl; rewrite ?IH; lia.
Qed.

Lemma nth_scaled j c p : nth j (map (Z.mul c) p) 0 = c * nth j p 0.
Proof. rewrite <- (Z.mul_0_r c) at 1. apply map_nth. Qed.

(** Each bit of an input, with the input that is left without it. *)
Fixpoint picks (x : list bool) : list (bool * list bool) :=
  match x with
  | [] => []
  | bit :: rest => (bit, rest) :: map (fun p => (fst p, bit :: snd p)) (picks rest)
  end.

Definition zeros (x : list bool) : nat := length (filter negb x).

Lemma pick_is_shorter x p : In p (picks x) -> length x = S (length (snd p)).
Proof.
  revert p.
  induction x as [|bit x IH]; simpl; intros p; [easy|].
  intros [<-|[q [<- Hq]]%in_map_iff]; simpl; auto.
Qed.

Lemma sum_over_picks (h : bool -> nat -> nat -> Z) x :
  sum (fun p => h (fst p) (zeros (snd p)) (weight (snd p))) (picks x) =
  Z.of_nat (zeros x) * h false (pred (zeros x)) (weight x) +
  Z.of_nat (weight x) * h true (zeros x) (pred (weight x)).
Proof.
  revert h.
  induction x as [|[] x IH]; intros h; [reflexivity| |].
  all: cbn [picks sum]; rewrite sum_map; cbn [fst snd].
  - change (zeros (true :: ?y)) with (zeros y).
    change (weight (true :: ?y)) with (S (weight y)).
    rewrite (IH (fun bit z o => h bit z (S o))).
    destruct (weight x); cbn [pred]; lia.
  - change (zeros (false :: ?y)) with (S (zeros y)).
    change (weight (false :: ?y)) with (weight y).
    rewrite (IH (fun bit z o => h bit (S z) o)).
    destruct (zeros x); cbn [pred]; lia.
Qed.

(** How many permutations leave the input as it is. *)
Definition stabilizers (x : input) : Z := Z.of_nat (fact (zeros x)) * Z.of_nat (fact (weight x)).

Fixpoint group_stabilizers (gs : list group) (x : input) : Z :=
  match gs with
  | [] => 1
  | Group _ size :: others => stabilizers (firstn size x) * group_stabilizers others (skipn size x)
  end.

Lemma group_stabilizers_nonneg gs x : 0 <= group_stabilizers gs x.
Proof.
  revert x.
  induction gs as [|[r size] others IH]; intros x; simpl; [lia|].
  unfold stabilizers.
  auto using Z.mul_nonneg_nonneg, Nat2Z.is_nonneg.
Qed.

Fixpoint tally (gs : list group) (x : input) : list nat :=
  match gs with
  | [] => []
  | Group _ size :: others => weight (firstn size x) :: tally others (skipn size x)
  end.

Fixpoint at_tally (polynomials : list (list Z)) (js : list nat) : Z :=
  match js with
  | [] => 1
  | j :: later => nth j (hd [] polynomials) 0 * at_tally (tl polynomials) later
  end.

Section Parameters.
Variable P : parameters.

Fixpoint polynomial (w : word) : list Z :=
  match w with
  | [] => [1]
  | l :: rest =>
      let p := polynomial rest in
      add_polynomials (map (Z.mul (letter_value P l false)) p)
                      (0 :: map (Z.mul (letter_value P l true)) p)
  end.

Fixpoint polynomials (gs : list group) (w : word) : list (list Z) :=
  match gs with
  | [] => []
  | Group _ size :: others => polynomial (firstn size w) :: polynomials others (skipn size w)
  end.

Lemma polynomial_degree w j : (length w < j)%nat -> nth j (polynomial w) 0 = 0.
Proof.
  revert j.
  induction w as [|l w IH]; intros [|j] Hhigh; simpl in Hhigh; try lia.
  - now destruct j.
  - cbn [polynomial].
    rewrite nth_add_polynomials.
    cbn [nth].
    rewrite !nth_scaled, !IH; lia.
Qed.

Lemma sum_over_insertions l w x : length x = S (length w) ->
  sum (fun w' => value P w' x) (insertions l w) =
  sum (fun p => letter_value P l (fst p) * value P w (snd p)) (picks x).
Proof.
  revert x.
  induction w as [|first rest IH]; intros [|bit x] [= Hlength].
  - now destruct x.
  - cbn [insertions picks sum].
    f_equal.
    rewrite !sum_map.
    cbn [value fst snd].
    rewrite sum_scale, (IH x Hlength), <- sum_scale.
    apply sum_ext.
    intros.
    ring.
Qed.

Lemma sum_over_permutations w x : length x = length w ->
  sum (fun w' => value P w' x) (permutations w) = stabilizers x * nth (weight x) (polynomial w) 0.
Proof.
  revert x.
  induction w as [|l w IH]; intros x Hlength; [now destruct x|].
  set (h := fun bit z o =>
    letter_value P l bit * (Z.of_nat (fact z) * Z.of_nat (fact o) * nth o (polynomial w) 0)).
  transitivity (sum (fun p => h (fst p) (zeros (snd p)) (weight (snd p))) (picks x)).
  - cbn [permutations].
    rewrite sum_flat_map.
    erewrite sum_ext, sum_swap; cycle 1.
    { intros w' Hw'%permutation_permutes.
      apply sum_over_insertions.
      now rewrite Hw'. }
    apply sum_ext.
    intros p Hp%pick_is_shorter.
    simpl in Hlength.
    rewrite sum_scale, IH by lia.
    reflexivity.
  - assert (Hbits : (weight x + zeros x = S (length w))%nat).
    { etransitivity; [apply filter_lengths|exact Hlength]. }
    rewrite sum_over_picks.
    unfold h, stabilizers.
    cbn [polynomial].
    rewrite nth_add_polynomials, nth_scaled.
    destruct (zeros x) as [|z], (weight x) as [|o]; cbn [nth pred fact]; rewrite ?nth_scaled.
    + discriminate.
    + rewrite (polynomial_degree w (S o)), Nat2Z.inj_mul by lia.
      ring.
    + rewrite Nat2Z.inj_mul.
      ring.
    + rewrite !Nat2Z.inj_mul.
      ring.
Qed.

Theorem sum_over_arrangements gs w x :
  length w = length (roles gs) -> length x = length (roles gs) ->
  sum (fun w' => value P w' x) (arrangements gs w) =
  group_stabilizers gs x * at_tally (polynomials gs w) (tally gs x).
Proof.
  revert w x.
  induction gs as [|[r size] others IH]; intros w x Hw Hx; [reflexivity|].
  apply cut_first_group in Hw as [Hw_front Hw_back], Hx as [Hx_front Hx_back].
  cbn [arrangements group_stabilizers polynomials tally at_tally hd tl].
  set (of_the_others := sum (fun w' => value P w' (skipn size x))
                            (arrangements others (skipn size w))).
  unfold concatenations.
  rewrite sum_flat_map.
  rewrite (sum_ext _ (fun front => of_the_others * value P front (firstn size x))).
  - rewrite sum_scale, sum_over_permutations by lia.
    unfold of_the_others.
    rewrite IH; auto.
    ring.
  - intros front Hfront%permutation_permutes.
    unfold of_the_others.
    rewrite sum_map, Z.mul_comm, <- sum_scale.
    apply sum_ext.
    intros back _.
    rewrite <- (firstn_skipn size x) at 1.
    apply value_app.
    rewrite Hfront.
    lia.
Qed.

End Parameters.
