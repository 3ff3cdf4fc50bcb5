% Updates of a database of dynamic facts, which keep ic_violated false. A change is +Fact or -Fact.
:- module(updates, [checked_update/1, checked_update/2, view_update/2, view_update/3]).

:- use_module(library(update_check)).

% Prints why, and fails, if the update is refused.
checked_update(Changes) :-
    checked_update(Changes, Result),
    (   Result = refused(File:Line, Goals, Repairs)
    ->  format("Refused: it would violate the constraint at ~w:~d, as ~p.~n", [File, Line, Goals]),
        forall(member(Repair, Repairs), format("  It would be accepted with ~p.~n", [Repair])),
        ( Repairs == [] -> format("  No four further changes would mend that.~n") ; true ),
        fail
    ;   true
    ).

% Result is `accepted`, or refused(File:Line, Goals, Repairs). Then nothing has changed. Goals is
% the instance of the constraint, and each repair a minimal list of further changes.
checked_update(Wanted, Result) :-
    ( is_list(Wanted) -> list_to_set(Wanted, All) ; All = [Wanted] ),
    maplist(check_change(All), All),
    include(is_news, All, Changes),
    (   with_changes(Changes, violation(Changes, Place, Goals))
    ->  minimal_changes(true, state(Changes, All), 4, Repairs),
        Result = refused(Place, Goals, Repairs)
    ;   maplist(apply_change, Changes),
        Result = accepted
    ).

check_change(All, Change) :-
    (   ( Change = +Fact ; Change = -Fact ), ground(Fact), is_changeable(Fact),
        \+ ( memberchk(+Fact, All), memberchk(-Fact, All) )
    ->  true
    ;   domain_error(change_of_a_ground_dynamic_fact, Change)
    ).

is_news(+Fact) :- \+ user:Fact.
is_news(-Fact) :- user:Fact, !.

is_changeable(Fact) :- is_table(Fact), predicate_property(user:Fact, dynamic).

with_changes(Changes, Goal) :-
    setup_call_cleanup(maplist(apply_change, Changes), once(Goal), maplist(undo_change, Changes)).

% Each minimal list of at most Most changes that makes Goal true, the shortest first. It makes none
% of them. A value that nothing determines is unknown(N).
view_update(Goal, Changes) :- view_update(Goal, Changes, 4).

view_update(Goal, Changes, Most) :-
    findall(Goal-Own, repair(Goal, state([], []), Most, Own), Found),
    minimal(Found, Minimal),
    member(Goal-Changes, Minimal).

minimal_changes(Goal, State, Most, Repairs) :-
    findall(Goal-Own, repair(Goal, State, Most, Own), Found),
    minimal(Found, Minimal),
    pairs_values(Minimal, Repairs).

minimal(Found, Minimal) :-
    map_list_to_pairs(size, Found, Keyed),
    sort(Keyed, Sorted),
    pairs_values(Sorted, Distinct),
    exclude(holds_smaller(Distinct), Distinct, Minimal).

size(_-Changes, Size) :- length(Changes, Size).

holds_smaller(All, Goal-Changes) :-
    member(Same-Fewer, All), Same =@= Goal, Fewer \== Changes, ord_subset(Fewer, Changes).

% State is state(Changes, Fixed): those so far, and those that may not be taken back.
repair(Goal, state(Given, Fixed), Most, Own) :-
    length(Given, Count),
    Limit is Count + Most,
    Rules = rules(Fixed, Limit),
    make_true(Goal, Rules, Given, Achieved),
    mend(Goal, Rules, Achieved, Changes),
    subtract(Changes, Given, Added),
    sort(Added, Own).

% A change may spoil what an earlier one has achieved.
mend(Goal, Rules, Before, After) :-
    (   with_changes(Before, violation(Before, _, Goals))
    ->  make_one_false(Goals, Rules, Before, Next), mend(Goal, Rules, Next, After)
    ;   with_changes(Before, \+ \+ user:Goal)
    ->  After = Before
    ;   make_true(Goal, Rules, Before, Next), Next \== Before, mend(Goal, Rules, Next, After)
    ).

% Insertions and tests wait until the facts that are there have bound what they can.
make_true(Body, Rules, Before, After) :-
    unfolded(Body, [], Before, Waiting, []),
    partition(is_insertion, Waiting, Insertions, Tests),
    term_variables(Insertions, Open),
    aggregate_all(max(N), ( N = 0 ; sub_term(unknown(N), Before), integer(N) ), Last),
    foldl(unknown, Open, Last, _),
    sort(Insertions, Distinct),
    foldl(change(Rules), Distinct, Before, Inserted),
    foldl(pass(Rules), Tests, Inserted, After).

is_insertion(+_).

unfolded(Body, Above, Changes, Waiting, Rest) :-
    branch(Body, Goals),
    foldl(unfold(Above, Changes), Goals, Waiting, Rest).

unfold(Above, Changes, Goal, Waiting, Rest) :-
    (   is_view(Goal)
    ->  \+ ( member(Served, Above), Served =@= Goal ),
        length(Above, Depth), Depth < 12,
        copy_term(Goal, Asked),
        clause(user:Goal, Body),
        unfolded(Body, [Asked|Above], Changes, Waiting, Rest)
    ;   is_table(Goal)
    ->  (   answer(Goal, Changes), Waiting = Rest
        ;   is_changeable(Goal), Waiting = [+Goal|Rest],
            \+ ( ground(Goal), answer(Goal, Changes) )
        )
    ;   functor(Goal, Name, _), memberchk(Name, [=, member, between])
    ->  user:Goal, Waiting = Rest
    ;   Goal = (_ is Expression), ground(Expression)
    ->  call(Goal), Waiting = Rest
    ;   Waiting = [test(Goal)|Rest]
    ).

answer(Goal, Changes) :- with_changes(Changes, findall(Goal, user:Goal, All)), member(Goal, All).

pass(Rules, test(Goal), Before, After) :-
    (   ( Goal = (\+ Inner) ; Goal = not(Inner) ) -> make_false(Inner, Rules, Before, After)
    ;   answer(Goal, Before), After = Before
    ).

unknown(unknown(Number), Count, Number) :- Number is Count + 1.

make_false(Body, Rules, Before, After) :-
    copy_term(Body, Copy),
    (   with_changes(Before, ( branch(Copy, Goals), maplist(in_user, Goals) ))
    ->  make_one_false(Goals, Rules, Before, Next), make_false(Body, Rules, Next, After)
    ;   After = Before
    ).

% Goals is a true conjunction. This breaks one proof of it, with at least one change.
make_one_false(Goals, Rules, Before, After) :- break(Goals, [], Rules, Before, After).

break(Goals, Above, Rules, Before, After) :-
    member(Goal, Goals),
    (   ( Goal = (\+ Inner) ; Goal = not(Inner) )
    ->  copy_term(Inner, Copy), make_true(Copy, Rules, Before, After), After \== Before
    ;   is_view(Goal)
    ->  \+ memberchk(Goal, Above),
        with_changes(Before,
                     ( clause(user:Goal, Body), branch(Body, Below), maplist(in_user, Below) )),
        break(Below, [Goal|Above], Rules, Before, After)
    ;   is_changeable(Goal), change(Rules, -Goal, Before, After)
    ).

in_user(Goal) :- call(user:Goal).

change(rules(Fixed, Limit), Change, Before, [Change|Before]) :-
    length(Before, Count),
    Count < Limit,
    arg(1, Change, Fact),
    \+ ( member(Made, [Before, Fixed]), member(Sign, [+Fact, -Fact]), memberchk(Sign, Made) ),
    is_news(Change).
