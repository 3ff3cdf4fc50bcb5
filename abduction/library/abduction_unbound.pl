% Gives the grounder the atoms that an abducible ranges over, where it is called unbound and may
% help.
:- module(abduction_unbound, []).

:- use_module([library(abduction_analysis), library(abduction_ground), library(abduction_polarity),
               library(abduction_scout)]).

% Sites has such abducibles. The scout starts at the first, and may well refuse the theory at once.
meet_unbound(Sites) :- ( has_scouted -> check_sites(Sites) ; reach_late_atoms(Sites, _) ).

% New atoms make tables stale, and those may lead to more.
settle_unbound :-
    helpful_sites(Sites),
    (   has_scouted, \+ abduction_scout:has_read(abducibles) -> check_sites(Sites)
    ;   reach_late_atoms(Sites, New), New \== [] -> settle, settle_unbound
    ;   true
    ).

reach_late_atoms(Sites, New) :-
    b_getval('$ground_query', Goal),
    ( has_scouted -> true ; assertz(has_scouted) ),
    (   abduction_scout:scout(Goal, abduction_unbound:is_reached, Sites)
    ->  check_sites(Sites)
    ;   check_sites(Sites), Sites = [Site|_], refuse_unbound(Site)
    ),
    findall(Atom, ( abduction_scout:late(_, Atom), \+ is_reached(Atom) ), New),
    forall(member(Atom, New), '$ground_assume'(_, Atom)).

is_reached(Pattern) :- reached(Pattern, _).

check_sites(Sites) :-
    forall(( member(Site, Sites), abduction_scout:noted(lost, Site) ), refuse_unbound(Site)).

refuse_unbound(Abducible-Place) :-
    refuse(Place, "the compiled engine cannot ground a clause that leaves an argument unbound in \c
                   the abducible ~q", [Abducible]).
