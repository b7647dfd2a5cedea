(** The checker for the lemma "classify" of a certificate. It replays a refutation for each link,
    and keeps two things true: every clause in [known] is barred among the candidates, and every
    permutation in [symmetries] is a symmetry of them.

    The certificate's last variable, whose degree is the largest, is variable 0 here. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec.
From Sigma3 Require Import Basics.Lists Classification.InputSets.
From Sigma3.Classification Require Import Permutations Clauses Widest Degrees Rejections.
From Sigma3.Classification Require Import Cases Links ClauseSets.
From Sigma3.Classification Require Export Listings.
Import ListNotations.

(** The data write an input as a number, with variable 0 as the highest of n bits. *)
Definition bits (n : nat) (number : N) : input :=
  map (fun place => N.testbit_nat number place) (rev (seq 0 n)).

(** [Assume] closes the case of the candidates that meet the clause by [inner], and goes on with
    the clause barred. [Open] stands where a certificate's steps run out, and closes nothing. *)
Inductive refutation :=
  | Assume (c : clause) (inner rest : refutation)
  | Symmetry (p : permutation) (rest : refutation)
  | Light (ones : N)
  | Inside (family : nat) (p : permutation)
  | Open.

Section Replay.
  Variables (k : kind) (n t : nat) (l : listing).

  Definition meet_a_known_clause (candidates : list input) (known : clause_set) : bool :=
    any (fun c => all (meets c) candidates) (members known).

  Definition is_light (x : input) (candidates : list input) (known : clause_set) : bool :=
    let totals := degrees n candidates in
    let needed := (Z.of_nat t * least l)%Z in
    let is_barred c lost :=
      if (capped_sum (subtract totals (degrees n lost)) <? needed)%Z then true
      else if has known c then true
      else meet_a_known_clause (filter (meets c) candidates) known in
    (weight x <? t) && all_widest k x is_barred candidates.

  Definition maps_into (p : permutation) (candidates others : list input) : bool :=
    is_permutation n p && included (map (permuted p) candidates) others.

  Fixpoint closes (r : refutation) (candidates : list input) (known : clause_set)
      (symmetries : list permutation) : bool :=
    match r with
    | Assume c inner rest =>
        closes inner (filter (meets c) candidates) known [] &&
        closes rest candidates (add_orbits symmetries [c] known) symmetries
    | Symmetry p rest =>
        let images := map (renamed p) (members known) in
        (nth 0 p 0 =? 0) && maps_into p candidates candidates &&
        closes rest candidates (add_orbits (p :: symmetries) images known) (p :: symmetries)
    | Light ones => is_light (bits n ones) candidates known
    | Inside place p =>
        match nth_error (families l) place with
        | Some family => maps_into p candidates family
        | None => false
        end
    | Open => false
    end.

  Let all_barred candidates := all_members (barred k n t l candidates).

  Lemma all_barred_fewer test candidates known :
    all_barred candidates known -> all_barred (filter test candidates) known.
  Proof.
    apply all_members_weaken.
    intros c.
    apply barred_fewer, incl_filter.
  Qed.

  Lemma all_barred_orbits candidates symmetries clauses known :
    Forall (symmetry_of n candidates) symmetries -> Forall (barred k n t l candidates) clauses ->
    all_barred candidates known -> all_barred candidates (add_orbits symmetries clauses known).
  Proof.
    rewrite Forall_forall.
    intros Hsymmetries.
    apply all_members_add_orbits.
    auto using barred_by_symmetry.
  Qed.

  Lemma meet_a_known_clause_sound candidates known :
    all_barred candidates known -> meet_a_known_clause candidates known = true ->
    closed k n t l candidates.
  Proof.
    intros [Hknown _] [c [Hc Hall]]%any_spec.
    rewrite Forall_forall in Hknown.
    apply closed_by_barred_clause with c; auto.
  Qed.

  Lemma is_light_sound x candidates known : length x = n ->
    all_barred candidates known -> is_light x candidates known = true -> closed k n t l candidates.
  Proof.
    intros Hn Hknown [Hlight%Nat.ltb_lt Hall]%andb_prop.
    apply (closed_by_light_input _ _ _ _ _ x Hn Hlight).
    intros wide Hwide.
    apply (all_widest_sound _ _ _ _ _ Hall) in Hwide.
    rewrite degrees_left in Hwide.
    apply orb_prop in Hwide as [Hshort%Z.ltb_lt|[Hhas|Hmeet]%orb_prop].
    - now apply closed_by_degrees.
    - apply Hknown in Hhas as [member [Hmember Hinside]].
      now apply barred_narrower with member.
    - apply (meet_a_known_clause_sound _ known); auto using all_barred_fewer.
  Qed.

  Lemma maps_into_sound p candidates others :
    maps_into p candidates others = true ->
    permutes n p /\ incl (map (permuted p) candidates) others.
  Proof. now intros [Hp%is_permutation_sound Hinto%included_sound]%andb_prop. Qed.

  Lemma closes_sound r : forall candidates known symmetries,
    all_barred candidates known -> Forall (symmetry_of n candidates) symmetries ->
    closes r candidates known symmetries = true -> closed k n t l candidates.
  Proof.
    induction r as [c inner IHinner rest IHrest|p rest IHrest|ones|place p|];
      intros candidates known symmetries Hknown Hsymmetries; cbn [closes].
    - intros [Hinner Hrest]%andb_prop.
      apply IHinner in Hinner; auto using all_barred_fewer.
      apply IHrest in Hrest; auto using all_barred_orbits.
    - intros [[Hfirst%Nat.eqb_eq [Hp Hkeeps]%maps_into_sound]%andb_prop Hrest]%andb_prop.
      assert (Hsymmetry : symmetry_of n candidates p) by easy.
      apply IHrest in Hrest; auto.
      apply all_barred_orbits; auto.
      apply Forall_map.
      apply Forall_impl with (2 := proj1 Hknown).
      auto using barred_by_symmetry.
    - apply is_light_sound; [|exact Hknown].
      unfold bits.
      now rewrite map_length, rev_length, seq_length.
    - destruct (nth_error (families l) place) as [family|] eqn:Hfamily; [|discriminate].
      intros [Hp Hinside]%maps_into_sound.
      apply nth_error_In in Hfamily.
      now apply closed_by_family with family p.
    - discriminate.
  Qed.
End Replay.

(** [links] is the listing for n and t, and [l] the one that is claimed for n + 1 and t + 1. *)
Definition classifies (k : kind) (n t : nat) (links l : listing) (proofs : list refutation) :=
  let refutes '(link, r) := closes k (S n) (S t) l r (first_case n t link) no_clauses [] in
  links_suffice k n t links l && (length (families links) =? length proofs) &&
  all refutes (combine (families links) proofs).

Theorem classifies_sound k n t links l proofs :
  lists_all k n t links -> classifies k n t links l proofs = true -> lists_all k (S n) (S t) l.
Proof.
  intros Hlinks [[Hsuffice Hlength%Nat.eqb_eq]%andb_prop Hall]%andb_prop.
  apply (lists_all_by_links k n t links l Hlinks Hsuffice).
  intros link Hlink.
  destruct (has_partner _ _ link Hlength Hlink) as [r Hpair].
  apply (proj1 (all_spec _ _) Hall), closes_sound in Hpair; auto using all_members_none.
Qed.
