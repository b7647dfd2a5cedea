(** The link of the first variable is the models that have it at 1, without that variable. If its
    degree is the largest, the link is large, so the listing for one variable fewer has it. This
    leaves one case for each listed link. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs Bounds.Restriction.
From Sigma3.Classification Require Import Permutations Degrees Copies Listings Cases.
Import ListNotations.

Definition slice (n t : nat) : list input := filter (fun x => weight x =? t) (inputs n).

Section Links.
  Variables (k : kind) (n t : nat) (links l : listing).

  Definition first_case (link : list input) : list input :=
    map (cons true) link ++ map (cons false) (slice n (S t)).

  (** A link too small for [links] would make the count too small for [l], by one of two bounds. *)
  Definition links_suffice : bool :=
    let too_small := (least links - 1)%Z in
    (Z.of_nat (S n) * too_small <? Z.of_nat (S t) * least l)%Z ||
    (Z.of_nat (positives k) * too_small <? least l)%Z.

  Lemma link_is_large f :
    links_suffice = true -> eligible k (S n) (S t) l f -> (least links <= degree (S n) (S t) f 0)%Z.
  Proof.
    intros Hsuffice [Hkind Hsound Hlarge Hleads].
    apply Z.lt_pred_le.
    apply orb_prop in Hsuffice as [Hsum%Z.ltb_lt|Hclause%Z.ltb_lt].
    - pose proof (lead_by_the_sum _ _ f Hleads) as Hbound.
      apply (Z.mul_le_mono_nonneg_l _ _ (Z.of_nat (S t))) in Hlarge; [|lia].
      apply (Z.mul_lt_mono_pos_l (Z.of_nat (S n))); lia.
    - pose proof (lead_by_a_clause k _ _ f Hkind Hsound Hleads) as Hbound.
      apply Z.nle_gt.
      intros Hsmall.
      apply (Z.mul_le_mono_nonneg_l _ _ (Z.of_nat (positives k))) in Hsmall; lia.
  Qed.

  Lemma link_is_listed f :
    lists_all k n t links -> links_suffice = true -> eligible k (S n) (S t) l f ->
    listed n t links (restrict 0 true f).
  Proof.
    intros Hlinks Hsuffice Hf.
    apply Hlinks.
    - apply restrict_has_kind, Hf.
    - apply restrict_sound, Hf.
      lia.
    - rewrite count_restrict, (link_is_large f Hsuffice Hf) by lia.
      apply count_le.
      intros x _ _.
      now destruct (nth 0 x false).
  Qed.

  Lemma eligible_is_listed f :
    lists_all k n t links -> links_suffice = true ->
    (forall link, In link (families links) -> closed k (S n) (S t) l (first_case link)) ->
    eligible k (S n) (S t) l f -> listed (S n) (S t) l f.
  Proof.
    intros Hlinks Hsuffice Hclosed Hf.
    destruct (link_is_listed f Hlinks Hsuffice Hf) as (link & p & Hlink & Hp & Hinside).
    destruct (copy_exists k (S n) (behind_first p) f) as [copy [Hkind Hcopy]].
    { now apply permutes_behind_first. }
    { apply Hf. }
    apply (listed_by_copy _ l Hcopy), (Hclosed link Hlink).
    { now apply (eligible_copy _ _ _ _ (behind_first p) f). }
    apply (copy_among Hcopy).
    intros [|bit x] [= Hn] Ht Hx.
    rewrite permuted_behind_first.
    rewrite weight_cons in Ht.
    apply in_or_app.
    destruct bit; [left|right]; apply in_map.
    - apply Hinside; [exact Hn|now injection Ht|].
      now rewrite satisfies_restrict by lia.
    - apply filter_In.
      rewrite in_inputs, Nat.eqb_eq, (permuted_weight n), (permuted_length n); auto.
  Qed.

  Theorem lists_all_by_links :
    lists_all k n t links -> links_suffice = true ->
    (forall link, In link (families links) -> closed k (S n) (S t) l (first_case link)) ->
    lists_all k (S n) (S t) l.
  Proof.
    intros Hlinks Hsuffice Hclosed f Hkind Hsound Hlarge.
    destruct (leading_copy_exists k n (S t) f Hkind) as (p & copy & Hits_kind & Hcopy & Hleads).
    apply (listed_by_copy _ l Hcopy), eligible_is_listed; try assumption.
    split; [exact Hits_kind| | |exact Hleads].
    - now apply (copy_sound Hcopy).
    - now rewrite (copy_count Hcopy).
  Qed.
End Links.
