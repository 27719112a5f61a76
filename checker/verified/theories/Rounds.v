(** A QBF is played in rounds, one for each level. So one of the players has a winning strategy,
    and not both. Cubes, negation and halves rest on that. *)

From Verified Require Import Basics Games.

Section Rounds.
  Variable rank : var -> nat.

  Definition rounds (owner : var -> bool) : game :=
    {| universal := owner; sees y u := rank u <? rank y |}.

  (** The two are the same in the first [k] rounds. *)
  Definition agree (k : nat) (a b : assignment) : Prop := forall v, rank v < k -> a v = b v.

  Lemma agree_less j k a b : j <= k -> agree k a b -> agree j a b.
  Proof. intros ? H v ?. apply H. lia. Qed.

  Lemma agree_sym k a b : agree k a b -> agree k b a.
  Proof. intros H v ?. symmetry. auto. Qed.

  Lemma reads_earlier owner s a b y : strategy (rounds owner) s -> owner y = false ->
    agree (rank y) a b -> s a y = s b y.
  Proof. intros S Y Same. apply S; auto. intros u _ Seen. now apply Same, Nat.ltb_lt. Qed.

  Lemma plays_agree owner s k a b : strategy (rounds owner) s -> agree k a b -> agree k (s a) (s b).
  Proof.
    intros S Same v Early. destruct (owner v) eqn:U.
    - rewrite !(keeps _ _ S); auto.
    - apply (reads_earlier owner); auto. apply (agree_less _ k); auto. lia.
  Qed.

  (** Rules that look only at earlier rounds can be followed to the end. *)
  Lemma play_exists (f : assignment -> assignment) :
    (forall v a b, agree (rank v) a b -> f a v = f b v) -> exists p, forall v, p v = f p v.
  Proof.
    intro Causal. set (after n := Nat.iter n f (fun _ => false)).
    assert (Stable : forall n m, n <= m -> agree n (after n) (after m)).
    { induction n as [|n IH]; intros [|m] ? v ?; try lia.
      apply Causal, (agree_less _ n), IH; lia. }
    exists (fun v => after (S (rank v)) v). intro v. apply Causal. intros w ?.
    symmetry. apply Stable; lia.
  Qed.

  Definition cut (k : nat) (a : assignment) : assignment := fun v => (rank v <? k) && a v.

  Lemma cut_agrees k a : agree k a (cut k a).
  Proof. intros v ?. unfold cut. destruct (Nat.ltb_spec (rank v) k); auto. lia. Qed.

  Lemma cut_same k a b : agree k a b -> cut k a = cut k b.
  Proof. intro H. extensionality v. unfold cut. destruct (Nat.ltb_spec (rank v) k); cbn; auto. Qed.

  Variable owner : var -> bool.
  Definition opposite : game := rounds (fun v => negb (owner v)).

  Theorem not_both_win goal : wins (rounds owner) goal -> ~ wins opposite (fun p => ~ goal p).
  Proof.
    intros (s & S & Wins) (t & T & Beats).
    destruct (play_exists (fun p v => if owner v then t p v else s p v)) as (p & Play).
    { intros v a b Same. destruct (owner v) eqn:U; eapply reads_earlier;
        eauto.
      cbn. now rewrite U. }
    apply (Beats p). replace (t p) with (s p); auto. extensionality v. specialize (Play v).
    destruct (owner v) eqn:U.
    - now rewrite (keeps _ _ S).
    - rewrite (keeps _ _ T); auto. cbn. now rewrite U.
  Qed.

  (** * Positions. After [k] rounds, the existential player takes their values as given. *)

  Definition given (k : nat) (v : var) : bool := (rank v <? k) || owner v.

  Definition wins_from (k : nat) (a : assignment) (goal : assignment -> Prop) : Prop :=
    exists s, strategy (rounds (given k)) s /\ forall b, agree k a b -> goal (s b).

  Lemma given_early k v : rank v < k -> given k v = true.
  Proof. intro H. apply Nat.ltb_lt in H. unfold given. now rewrite H. Qed.

  Lemma given_late k v : k <= rank v -> given k v = owner v.
  Proof. intro H. apply Nat.ltb_ge in H. unfold given. now rewrite H. Qed.

  Lemma given_false k v : given k v = false -> k <= rank v /\ owner v = false.
  Proof. unfold given. now rewrite orb_false_iff, Nat.ltb_ge. Qed.

  Lemma wins_from_weaken k a (W W' : assignment -> Prop) :
    (forall p, agree k a p -> W p -> W' p) -> wins_from k a W -> wins_from k a W'.
  Proof.
    intros H (s & S & Goal). exists s. split; auto. intros b Same. apply H; auto.
    intros v ?. rewrite (keeps _ _ S); auto. now apply given_early.
  Qed.

  Lemma wins_from_same k a b W : agree k a b -> wins_from k a W -> wins_from k b W.
  Proof.
    intros H (s & S & Goal). exists s. split; auto. intros c H'. apply Goal. intros v ?.
    rewrite H; auto.
  Qed.

  Lemma wins_from_start a W : wins_from 0 a W -> wins (rounds owner) W.
  Proof. intros (s & S & Goal). exists s. split; auto. intro b. now apply Goal. Qed.

  Lemma own_round k a W : (forall v, rank v = k -> owner v = false) ->
    wins_from (S k) a W -> wins_from k a W.
  Proof.
    intros Own (s & St & Goal). set (move (b : assignment) v := if rank v =? k then a v else b v).
    assert (Given : forall v, rank v <> k -> given (S k) v = given k v).
    { intros v ?. destruct (le_lt_dec k (rank v)); [rewrite !given_late | rewrite !given_early];
        auto; lia. }
    exists (fun b => s (move b)). split; [split|]; cbn.
    - intros b u U. assert (rank u <> k)
        by (intro E; rewrite given_late, Own in U; auto; [easy|lia]).
      rewrite (keeps _ _ St) by (cbn; now rewrite Given). unfold move.
      now destruct (Nat.eqb_spec (rank u) k).
    - intros b c y Y Same. destruct (Nat.eqb_spec (rank y) k) as [E|N].
      + rewrite !(keeps _ _ St) by (apply given_early; lia). unfold move.
        now rewrite E, Nat.eqb_refl.
      + apply St; cbn; [now rewrite Given|]. intros u U Seen. unfold move.
        destruct (Nat.eqb_spec (rank u) k); auto. apply Same; auto. now rewrite <- Given.
    - intros b Same. apply Goal. intros v ?. unfold move.
      destruct (Nat.eqb_spec (rank v) k); auto. apply Same. lia.
  Qed.

  Lemma opponents_round k a W : (forall v, rank v = k -> owner v = true) ->
    (forall b, agree k a b -> wins_from (S k) b W) -> wins_from k a W.
  Proof.
    intros Theirs Every.
    assert (Given : given (S k) = given k).
    { extensionality v. destruct (lt_eq_lt_dec (rank v) k) as [[|]|].
      - rewrite !given_early; auto.
      - rewrite given_early, given_late, Theirs; auto; lia.
      - rewrite !given_late; auto; lia. }
    destruct (choice (fun b s => strategy (rounds (given (S k))) s /\
                                 (agree k a b -> forall c, agree (S k) b c ->
                                   W (s c)))) as (s & Reply).
    { intro b. destruct (classic (agree k a b)) as [H|].
      - destruct (Every b H) as (s & ? & ?). eauto.
      - destruct (Every a) as (s & ? & _); [easy|]. now exists s. }
    exists (fun b => s (cut (S k) b) b). rewrite <- Given. split; [split|].
    - intros. now apply Reply.
    - intros b c y Y Same. rewrite (cut_same (S k) b c); [now apply Reply|].
      apply given_false in Y. intros v ?.
      apply Same; [now apply given_early | apply Nat.ltb_lt; lia].
    - intros b Same. apply Reply; [|apply agree_sym, cut_agrees].
      intros v ?. rewrite <- cut_agrees; auto.
  Qed.

  Hypothesis uniform : forall v w, rank v = rank w -> owner v = owner w.

  (** The goal may be eased after each round, in any way that never changes who wins. *)
  Section Easing.
    Variable goal : nat -> assignment -> assignment -> Prop.
    Hypothesis goal_reads : forall k a b p, agree k a b -> goal k a p -> goal k b p.
    Hypothesis easing : forall k a, wins_from (S k) a (goal (S k) a) ->
      wins_from (S k) a (goal k a).

    Definition lost (k : nat) (a : assignment) : Prop := ~ wins_from k a (goal k a).

    Lemma lost_same k a b : agree k a b -> lost k a -> lost k b.
    Proof.
      intros Same Lost Wins. apply agree_sym in Same. apply Lost, (wins_from_same k b); auto.
      revert Wins. apply wins_from_weaken. eauto.
    Qed.

    Lemma stays_lost k a : exists b, agree k a b /\
      ((forall v, rank v = k -> owner v = true) -> lost k a -> lost (S k) b).
    Proof.
      apply NNPP. intro None.
      assert (H : forall b, agree k a b -> (forall v, rank v = k -> owner v = true) /\ lost k a /\
        ~ lost (S k) b).
      { intros b Same. apply NNPP. intro. apply None. exists b. tauto. }
      destruct (H a) as (Theirs & Lost & _); [easy|]. apply Lost, opponents_round; auto.
      intros b Same. destruct (H b Same) as (_ & _ & Wins). apply NNPP, easing in Wins.
      revert Wins. apply wins_from_weaken. eauto using agree_sym.
    Qed.

    (** The universal player can keep a lost position lost. *)
    Theorem keeps_the_lead : (forall a, lost 0 a) ->
      exists t, strategy opposite t /\ forall x k, lost k (t x).
    Proof.
      intro Start. destruct (choice _ (fun k => choice _ (stays_lost k))) as (move & Move).
      destruct (choice (fun (x p : assignment) =>
        forall v, p v = if owner v then move (rank v) (cut (rank v) p) v else x v)) as (t & Play).
      { intro x. apply (play_exists (fun p v => if owner v then move (rank v) (cut (rank v) p) v
          else x v)).
        intros v a b Same. now rewrite (cut_same _ a b). }
      exists t. split; [split|]; cbn.
      - intros x u U. rewrite Play. now destruct (owner u).
      - intros x x' y Y Same.
        assert (Early : forall k, k <= rank y -> agree k (t x) (t x')).
        { induction k as [|k IH]; intros ? v ?; [lia|]. rewrite (Play x), (Play x').
          destruct (owner v) eqn:U.
          - rewrite (cut_same _ (t x) (t x')); auto. apply (agree_less _ k), IH; lia.
          - apply Same; [now rewrite U | apply Nat.ltb_lt; lia]. }
        rewrite (Play x), (Play x'), (cut_same _ (t x) (t x')) by auto. now destruct (owner y).
      - intro x. induction k as [|k IH]; auto.
        destruct (classic (exists v, rank v = k /\ owner v = false)) as [(v & <- & V)|None].
        + intro Wins. apply IH, own_round, easing, Wins. intros w E. now rewrite (uniform w v).
        + assert (Theirs : forall v, rank v = k -> owner v = true).
          { intros v E. apply not_false_is_true. eauto. }
          destruct (Move k (cut k (t x))) as (Same & Lost).
          apply (lost_same _ (move k (cut k (t x)))); [|eauto using lost_same, cut_agrees].
          intros v ?. destruct (Nat.eq_dec (rank v) k) as [E|].
          * now rewrite (Play x v), Theirs, E.
          * rewrite <- Same, <- cut_agrees; auto; lia.
    Qed.
  End Easing.

  Theorem one_wins goal : (exists n, forall v, rank v < n) ->
    ~ wins (rounds owner) goal -> wins opposite (fun p => ~ goal p).
  Proof.
    intros (n & Last) Loses. destruct (keeps_the_lead (fun _ _ => goal)) as (t & T & Lost); auto.
    { intros a Wins. eauto using wins_from_start. }
    exists t. split; auto. intros x Goal. apply (Lost x n). exists (fun b => b).
    split; [split|]; auto.
    - intros a b y Y. cbn in Y. now rewrite given_early in Y.
    - intros b Same. replace b with (t x); auto. extensionality v. auto.
  Qed.
End Rounds.
