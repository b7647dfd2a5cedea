(** Single clauses: which inputs meet them, and how a permutation renames their variables. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Lists Classification.InputSets Classification.Permutations.
Import ListNotations.

Definition meets (c : clause) (x : input) : bool := any (holds x) c.

Lemma satisfies_meets f x c : satisfies f x = true -> In c f -> meets c x = true.
Proof. intros Hx. exact (proj1 (forallb_forall _ f) Hx c). Qed.

Lemma meets_wider c wider x : incl c wider -> meets c x = true -> meets wider x = true.
Proof.
  intros Hwider [l [Hl Hholds]]%any_spec.
  apply any_spec.
  eauto.
Qed.

Lemma light_input_is_rejected n t f x :
  sound n t (satisfies f) -> length x = n -> weight x < t ->
  exists c, In c f /\ meets c x = false.
Proof.
  intros Hsound Hn Hlight.
  destruct (find (fun c => negb (meets c x)) f) as [c|] eqn:Hfound.
  - apply find_some in Hfound.
    rewrite negb_true_iff in Hfound.
    eauto.
  - enough (t <= weight x) by lia.
    apply (Hsound x Hn), forallb_forall.
    intros c Hc.
    now apply negb_false_iff, (find_none _ _ Hfound).
Qed.

(** A variable beyond the permutation stays as it is. *)
Definition renamed_literal (p : permutation) (l : literal) : literal :=
  match l with Pos v => Pos (nth v p v) | Neg v => Neg (nth v p v) end.
Definition renamed (p : permutation) : clause -> clause := map (renamed_literal p).

Lemma renamed_value p x v :
  length x = length p -> nth (nth v p v) x false = nth v (permuted p x) false.
Proof.
  intros Hlength.
  unfold permuted.
  destruct (le_lt_dec (length p) v) as [Hbeyond|Hwithin].
  - rewrite (nth_overflow p), !nth_overflow; rewrite ?map_length; auto; lia.
  - now rewrite (nth_of_map _ p v v).
Qed.

Lemma meets_renamed n p c x :
  permutes n p -> length x = n -> meets (renamed p c) x = meets c (permuted p x).
Proof.
  intros <-%permutes_length Hx.
  unfold meets.
  induction c as [|[v|v] c IH]; simpl; now rewrite ?IH, ?renamed_value.
Qed.

Lemma satisfies_renamed n p f x :
  permutes n p -> length x = n -> satisfies (map (renamed p) f) x = satisfies f (permuted p x).
Proof.
  intros Hp Hx.
  induction f as [|c f IH]; [reflexivity|].
  apply (f_equal2 andb); [exact (meets_renamed n p c x Hp Hx)|exact IH].
Qed.

Lemma renamed_keeps_signs (sign : bool -> bool) p c :
  length (filter (fun l => sign (is_positive l)) (renamed p c)) =
  length (filter (fun l => sign (is_positive l)) c).
Proof. induction c as [|[v|v] c IH]; simpl; try destruct (sign _); simpl; auto. Qed.

Lemma has_kind_renamed k p f : has_kind k f -> has_kind k (map (renamed p) f).
Proof.
  intros Hkind ? [c [<- Hc]]%in_map_iff.
  rewrite (renamed_keeps_signs negb), (renamed_keeps_signs (fun sign => sign)).
  unfold renamed.
  rewrite map_length.
  now apply Hkind.
Qed.
