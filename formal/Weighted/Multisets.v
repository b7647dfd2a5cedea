(** The multisets of a given size over some options, each as one sorted list. *)
From Coq Require Import List Arith Lia Permutation.
Import ListNotations.

Fixpoint multisets {A} (options : list A) (size : nat) : list (list A) :=
  match options with
  | [] => if size =? 0 then [[]] else []
  | a :: others =>
      let with_copies copies := map (app (repeat a copies)) (multisets others (size - copies)) in
      flat_map with_copies (seq 0 (S size))
  end.

Lemma gather_copies {A} (a : A) others l : incl l (a :: others) ->
  exists copies rest, Permutation l (repeat a copies ++ rest) /\ incl rest others.
Proof.
  induction l as [|b l IH]; intros Hincl.
  - now exists 0, [].
  - apply incl_cons_inv in Hincl as [Hb Hl].
    destruct (IH Hl) as (copies & rest & Hperm & Hrest).
    destruct Hb as [<-|Hb].
    + exists (S copies), rest.
      simpl.
      auto.
    + exists copies, (b :: rest).
      auto using Permutation_cons_app, incl_cons.
Qed.

Lemma multisets_complete {A} (options l : list A) : incl l options ->
  exists sorted, In sorted (multisets options (length l)) /\ Permutation l sorted.
Proof.
  revert l.
  induction options as [|a others IH]; intros l Hincl.
  - rewrite (incl_l_nil Hincl).
    exists [].
    simpl.
    auto.
  - destruct (gather_copies a others l Hincl) as (copies & rest & Hperm & Hrest).
    destruct (IH rest Hrest) as (sorted & Hlisted & Hsorted).
    exists (repeat a copies ++ sorted).
    split; [|now rewrite <- Hsorted].
    rewrite (Permutation_length Hperm), app_length, repeat_length.
    cbn [multisets].
    apply in_flat_map.
    exists copies.
    split; [apply in_seq; lia|].
    apply in_map.
    now rewrite Nat.add_comm, Nat.add_sub.
Qed.
