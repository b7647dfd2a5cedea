(** What a check claims of each CNF: tau, the least weight of a model, and its count at the
    threshold. Either may be left out. One search, at the claimed tau, settles both. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Circuits.Slices Circuits.Tally.
Import ListNotations.

Definition claim : Type := option nat * option Z.

Definition is_true_of (n t : nat) (f : cnf) (claimed : claim) : Prop :=
  (forall tau, fst claimed = Some tau ->
     sound n tau (satisfies f) /\ (0 < count n tau (satisfies f))%Z) /\
  (forall models, snd claimed = Some models -> count n t (satisfies f) = models).

(** Tests the count at t, given that [found] models have weight [least] and none is lighter. *)
Definition count_follows (t least : nat) (found : Z) (claimed : option Z) : bool :=
  match claimed with
  | None => true
  | Some models => if t =? least then (found =? models)%Z else (t <? least) && (0 =? models)%Z
  end.

Lemma count_follows_sound n t least p found models :
  tallies n least p found -> count_follows t least found (Some models) = true ->
  count n t p = models.
Proof.
  intros [Hsound Hcount].
  unfold count_follows.
  destruct (Nat.eqb_spec t least) as [->|_].
  - now intros <-%Z.eqb_eq.
  - intros [Hlighter%Nat.ltb_lt <-%Z.eqb_eq]%andb_prop.
    now apply (count_below_sound n t least).
Qed.

Definition tally_passes (n t : nat) (f : cnf) (test : Z -> bool) : bool :=
  match tally n t f with Some found => test found | None => false end.

Lemma tally_passes_sound n t f test :
  tally_passes n t f test = true ->
  exists found, tallies n t (satisfies f) found /\ test found = true.
Proof.
  unfold tally_passes.
  destruct (tally n t f) eqn:Htally; [|discriminate].
  eauto using tally_tallies.
Qed.

Definition claim_holds (n t : nat) (f : cnf) (claimed : claim) : bool :=
  match claimed with
  | (Some tau, models) =>
      tally_passes n tau f (fun found => (0 <? found)%Z && count_follows t tau found models)
  | (None, Some models) => tally_passes n t f (fun found => found =? models)%Z
  | (None, None) => true
  end.

Lemma claim_holds_sound n t f claimed :
  claim_holds n t f claimed = true -> is_true_of n t f claimed.
Proof.
  destruct claimed as [[tau|] models]; [|destruct models as [models|]; [|easy]].
  - intros (found & Htallies & [Hsome%Z.ltb_lt Hfollows]%andb_prop)%tally_passes_sound.
    split; simpl.
    + intros ? [= <-].
      now destruct Htallies as [Hsound ->].
    + intros ? ->.
      eauto using count_follows_sound.
  - intros (found & [_ Hcount] & ->%Z.eqb_eq)%tally_passes_sound.
    split; simpl; congruence.
Qed.

Fixpoint for_each (test : cnf -> claim -> bool) (c : circuit) (claims : list claim) : bool :=
  match c, claims with
  | [], [] => true
  | f :: c', claimed :: claims' => test f claimed && for_each test c' claims'
  | _, _ => false
  end.

Definition claims_hold (n t : nat) : circuit -> list claim -> bool := for_each (claim_holds n t).

Theorem claims_are_true n t c claims :
  claims_hold n t c claims = true -> Forall2 (is_true_of n t) c claims.
Proof.
  revert claims.
  induction c as [|f c IH]; intros [|claimed claims]; try discriminate; [auto|].
  intros [Hfirst Hrest]%andb_prop.
  auto using claim_holds_sound.
Qed.

(** Only a CNF without a claimed tau needs another search. *)
Definition is_sound (n t : nat) (f : cnf) (claimed : claim) : bool :=
  match fst claimed with Some tau => t <=? tau | None => tally_passes n t f (fun _ => true) end.

Lemma cnf_is_sound n t f claimed :
  is_true_of n t f claimed -> is_sound n t f claimed = true -> sound n t (satisfies f).
Proof.
  intros [Htau _].
  unfold is_sound.
  destruct (fst claimed) as [tau|].
  - intros Hle%Nat.leb_le.
    now apply (sound_le n t tau), Htau.
  - now intros (found & [Hsound _] & _)%tally_passes_sound.
Qed.

Definition all_sound (n t : nat) : circuit -> list claim -> bool := for_each (is_sound n t).

Theorem circuit_is_sound n t c claims :
  Forall2 (is_true_of n t) c claims -> all_sound n t c claims = true -> sound n t (accepts c).
Proof.
  induction 1 as [|f claimed c claims Htrue _ IH]; [easy|].
  intros [Hfirst Hrest]%andb_prop x Hn [Hf|Hc]%orb_prop.
  - now apply (cnf_is_sound n t f claimed).
  - now apply IH.
Qed.

Definition sum_of_counts (claims : list claim) : option Z :=
  fold_right (fun claimed => add (snd claimed)) (Some 0%Z) claims.

Definition sum_is (claims : list claim) (total : Z) : bool :=
  match sum_of_counts claims with Some summed => (summed =? total)%Z | None => false end.

Theorem counts_sum_to n t c claims total :
  Forall2 (is_true_of n t) c claims -> sum_is claims total = true ->
  fold_right Z.add 0%Z (map (fun f => count n t (satisfies f)) c) = total.
Proof.
  intros Hall.
  unfold sum_is.
  destruct (sum_of_counts claims) as [summed|] eqn:Hsum; [|easy].
  intros <-%Z.eqb_eq.
  revert summed Hsum.
  induction Hall as [|f claimed c claims [_ Hcount] _ IH]; simpl; intros summed.
  - congruence.
  - intros (first & rest & Hfirst & Hrest & ->)%add_is_Some.
    f_equal; auto.
Qed.
