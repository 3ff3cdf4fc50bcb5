% aggregate_all/3 counts an answer of a predicate once, and any collection counts a fact for an
% abducible once. This warns where Prolog would count them again.
:- module(abduction_counting, []).

:- use_module([library(abduction_analysis), library(abduction_conditions),
               library(abduction_residual)]).

new_counting_site(Place, Site) :-
    count_proofs,
    (   counting_site(Site, Place) -> true
    ;   aggregate_all(count, counting_site(_, _), Site), assertz(counting_site(Site, Place))
    ).

warn_of_merged_proofs :-
    '$ground_repeated'(Sites),
    forall(( member(Site-Call, Sites), counting_site(Site, Place) ),
           (   ( Call == [] -> Name = 'its goal' ; predicate_of(Call, _:Name) ),
               warn(Place, "an answer of ~w can have several proofs. aggregate_all/3 counts it \c
                            once here, and Prolog once for each. Write distinct/2 to count it \c
                            once, or findall/3 to count every proof", [Name])
           )).

warn_of_repeated_facts :-
    findall(Fact, known(Fact), Facts),
    msort(Facts, Sorted),
    (   append(_, [Fact, Same|_], Sorted), Fact == Same
    ->  warn(query, "the abducible ~q is given as a fact more than once. It counts once here, and \c
                     in Prolog once for each", [Fact])
    ;   true
    ).
