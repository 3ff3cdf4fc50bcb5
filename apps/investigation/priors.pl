% Read after the theory and the user's rules, so that a prior given there comes first.
:- dynamic prior/2.

abducible_prior(faulty(Id), Probability) :-
    ( prior(Id, Own) -> Probability = Own ; default_prior(Probability) ).
