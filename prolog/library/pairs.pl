% Lists of Key-Value.
:- module(pairs,
    [pairs_keys_values/3, pairs_keys/2, pairs_values/2, group_pairs_by_key/2, transpose_pairs/2,
     map_list_to_pairs/3]).

:- meta_predicate map_list_to_pairs(2, +, -).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

% Joins neighbours whose keys are identical.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    values_under(Key, Pairs, Values, Rest),
    group_pairs_by_key(Rest, Groups).

values_under(Key, Pairs, Values, Rest) :-
    (   '$match'(Pairs, [Pair|Later]), '$match'(Pair, Other-Value), Other == Key
    ->  Values = [Value|More], values_under(Key, Later, More, Rest)
    ;   Values = [], Rest = Pairs
    ).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

map_list_to_pairs(KeyOf, Values, Pairs) :-
    maplist(KeyOf, Values, Keys),
    pairs_keys_values(Pairs, Keys, Values).
