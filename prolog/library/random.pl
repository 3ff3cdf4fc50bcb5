% Random choices. Each engine has a generator of its own.
:- module(random,
    [set_random/1, random/1, random/3, random_between/3, random_member/2, random_select/3,
     random_permutation/2, randseq/3, randset/3, maybe/0, maybe/1]).

set_random(Option) :-
    (   Option == seed(random) -> get_time(Now), Seed is truncate(Now * 1e6), '$seed'(Seed)
    ;   Option = seed(Seed) -> '$seed'(Seed)
    ;   domain_error(random_option, Option)
    ).

random(Float) :- Float is random_float.

% From Low up to, and not including, High.
random(Low, High, X) :-
    (   integer(Low), integer(High) -> X is Low + random(High - Low)
    ;   X is Low + (High - Low) * random_float
    ).

random_between(Low, High, X) :- Low =< High, X is Low + random(High - Low + 1).

random_member(X, List) :- random_select(X, List, _).

random_select(X, List, Rest) :-
    must_be(list, List),
    length(List, Length),
    random_between(1, Length, Place),
    nth1(Place, List, X, Rest).

random_permutation(List, Shuffled) :-
    must_be(list, List),
    map_list_to_pairs(random_key, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).
random_key(_, Key) :- Key is random_float.

% Count different numbers from 1 to Most (Floyd's algorithm).
randset(Count, Most, Set) :-
    Count =< Most,
    First is Most - Count + 1,
    findall(Top, between(First, Most, Top), Tops),
    foldl(draw, Tops, t, Drawn),
    assoc_to_keys(Drawn, Set).

draw(Top, Before, After) :-
    random_between(1, Top, Choice),
    ( get_assoc(Choice, Before, _) -> New = Top ; New = Choice ),
    put_assoc(New, Before, true, After).

randseq(Count, Most, List) :- randset(Count, Most, Set), random_permutation(Set, List).

maybe :- maybe(0.5).
maybe(Probability) :- random_float < Probability.
