% Collecting and summing up the answers of a goal.
:- module(aggregate,
    [bagof/3, setof/3, aggregate_all/3, aggregate_all/4, aggregate/3, aggregate/4, foreach/2,
     limit/2, offset/2, call_nth/2, distinct/1, distinct/2, order_by/2]).

:- meta_predicate
    bagof(?, ^, -), setof(?, ^, -), aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -),
    aggregate(?, ^, -), aggregate(?, ?, ^, -), foreach(0, 0), limit(+, 0), offset(+, 0),
    call_nth(0, ?), distinct(0), distinct(?, 0), order_by(+, 0).

bagof(Template, Goal, Bag) :-
    quantified(Goal, user, Template, Bound, Plain),
    term_variables(Bound, Taken),
    term_variables(Taken-Plain, All),
    append(Taken, Free, All),
    (   Free == []
    ->  findall(Template, Plain, Bag), Bag \== []
    ;   must_be(list_or_partial_list, Bag),
        findall(Free-Template, Plain, Pairs),
        share_variables(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-Bag, Groups)
    ).

setof(Template, Goal, Set) :-
    ( var(Set) -> true ; must_be(list_or_partial_list, Set) ),
    bagof(Template, Goal, Bag),
    sort(Bag, Set).

% Takes every Vars^ off a goal, and adds the Vars to Bound.
quantified(Goal, Module, Bound0, Bound, Plain) :-
    (   '$match'(Goal, Vars^Inner) -> quantified(Inner, Module, Vars-Bound0, Bound, Plain)
    ;   '$match'(Goal, Other:Inner), atom(Other) -> quantified(Inner, Other, Bound0, Bound, Plain)
    ;   Bound = Bound0, Plain = Module:Goal
    ).

% Makes keys that are variants identical, by giving all the same variables in the same order.
share_variables([], _).
share_variables([Key-_|Pairs], Shared) :-
    term_variables(Key, Variables),
    append(Variables, _, Shared),
    share_variables(Pairs, Shared).

% Counts and sums take no room for the answers.
aggregate_all(Summary, Goal, Result) :-
    (   Summary == count
    ->  aggregate_all(sum(1), Goal, Result)
    ;   '$match'(Summary, sum(Each))
    ->  State = total(0),
        (   call(Goal),
            State = total(SoFar),
            Total is SoFar + Each,
            nb_setarg(1, State, Total),
            fail
        ->  true
        ;   State = total(Result)
        )
    ;   collected(Summary, Template),
        findall(Template, Goal, Answers),
        summed_up(Summary, Answers, Result)
    ).

aggregate_all(Summary, Discriminator, Goal, Result) :-
    collected(Summary, Template),
    findall(Discriminator-Template, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Answers),
    summed_up(Summary, Answers, Result).

aggregate(Summary, Goal, Result) :-
    collected(Summary, Template),
    bagof(Template, Goal, Answers),
    summed_up(Summary, Answers, Result).

aggregate(Summary, Discriminator, Goal, Result) :-
    collected(Summary, Template),
    setof(Discriminator-Template, Goal, Pairs),
    pairs_values(Pairs, Answers),
    summed_up(Summary, Answers, Result).

% What must be kept of each answer. A term of several summaries keeps a list.
collected(Summary, Template) :-
    must_be(callable, Summary),
    (   keeps(Summary, Kept) -> Template = Kept
    ;   compound(Summary) -> Summary =.. [_|Parts], maplist(collected, Parts, Template)
    ;   type_error(aggregate_template, Summary)
    ).

keeps(count, 1).
keeps(count(_), 1).
keeps(sum(X), X).
keeps(bag(X), X).
keeps(set(X), X).
keeps(max(X), X).
keeps(min(X), X).
keeps(max(X, Witness), X-Witness).
keeps(min(X, Witness), X-Witness).

summed_up(Summary, Answers, Result) :-
    Summary =.. [Name|Parts],
    (   keeps(Summary, _)
    ->  summary(Summary, Answers, Result)
    ;   foldl(column, Parts, Results, Answers, _), Result =.. [Name|Results]
    ).

column(Summary, Result, Rows, Rests) :-
    maplist(first_and_rest, Rows, Answers, Rests),
    summed_up(Summary, Answers, Result).
first_and_rest([First|Rest], First, Rest).

summary(count, Answers, Count) :- length(Answers, Count).
summary(count(_), Answers, Count) :- length(Answers, Count).
summary(sum(_), Answers, Sum) :- sum_list(Answers, Sum).
summary(bag(_), Answers, Answers).
summary(set(_), Answers, Set) :- sort(Answers, Set).
summary(max(_), Answers, Max) :- maplist(valued, Answers, Values), max_member(Max, Values).
summary(min(_), Answers, Min) :- maplist(valued, Answers, Values), min_member(Min, Values).
summary(max(_, _), Pairs, max(Max, Witness)) :- best_pair(@>=, Pairs, Max-Witness).
summary(min(_, _), Pairs, min(Min, Witness)) :- best_pair(@=<, Pairs, Min-Witness).

best_pair(Order, Pairs, Best) :-
    pairs_keys_values(Pairs, Keys, Witnesses),
    maplist(valued, Keys, Values),
    pairs_keys_values(Valued, Values, Witnesses),
    sort(1, Order, Valued, [Best|_]).

% What is not arithmetic is compared as a term.
valued(Term, Value) :-
    ( number(Term) -> Value = Term ; catch(Value is Term, error(_, _), Value = Term) ).

% The conjunction of Goal for each answer of Generator. Its other variables are shared.
foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, All),
    append(Own, Shared, All),
    findall(Shared-Goal, Generator, Instances),
    maplist(prove_sharing(Shared), Instances).
prove_sharing(Shared, Shared-Goal) :- call(Goal).

call_nth(Goal, Nth) :-
    ( var(Nth) -> true ; must_be(nonneg, Nth), Nth > 0 ),
    State = seen(0),
    call(Goal),
    State = seen(Before), Count is Before + 1, nb_setarg(1, State, Count),
    ( var(Nth) -> Nth = Count ; Count =:= Nth, ! ).

limit(Most, Goal) :- Most > 0, call_nth(Goal, Nth), ( Nth =:= Most -> ! ; true ).
offset(Skipped, Goal) :- call_nth(Goal, Nth), Nth > Skipped.

distinct(Goal) :- distinct(Goal, Goal).
distinct(Witness, Goal) :-
    length(Buckets, 509),
    Seen =.. [seen|Buckets],
    call(Goal),
    copy_term_nat(Witness, Key), copy_term(Key, Numbered), numbervars(Numbered, 0, _),
    term_hash(Numbered, Hash), Place is Hash mod 509 + 1,
    is_new(Place, Seen, Key).

% Adds Key to the chain that starts at an argument of Cell, unless it is there.
is_new(Place, Cell, Key) :-
    arg(Place, Cell, Next),
    (   '$match'(Next, link(Other, _)) -> Other \=@= Key, is_new(2, Next, Key)
    ;   nb_setarg(Place, Cell, link(Key, end))
    ).

order_by(Orders, Goal) :-
    findall(Orders-Goal, Goal, Answers),
    length(Orders, Last),
    ordered(Last, Orders, Answers, Sorted),
    member(Orders-Goal, Sorted).

% A stable sort by each key, from the last to the first.
ordered(Place, Orders, Answers, Sorted) :-
    (   nth1(Place, Orders, Order)
    ->  ( Order = asc(_) -> Test = (@=<) ; Order = desc(_) -> Test = (@>=)
        ; domain_error(order_specifier, Order) ),
        map_list_to_pairs(order_key(Place), Answers, Keyed),
        sort(1, Test, Keyed, ByKey),
        pairs_values(ByKey, Next),
        Before is Place - 1,
        ordered(Before, Orders, Next, Sorted)
    ;   Sorted = Answers
    ).
order_key(Place, Orders-_, Key) :- nth1(Place, Orders, Key).
