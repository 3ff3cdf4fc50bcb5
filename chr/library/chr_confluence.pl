% Looks for critical pairs that do not rejoin (Abdennadher, 1997).
%
% Two rules overlap where they can match the same constraint and one removes it. From the smallest
% state in which they do, each is fired, and both results are run to their end by a small
% interpreter that knows only unification and comparisons. What it cannot run is undecided.
:- module(chr_confluence, []).

:- use_module(library(chr_check)).

report_confluence :-
    '$chr_rules'(Rules),
    findall(Verdict-Text, critical_pair(Rules, Verdict, Text), All),
    list_to_set(All, Pairs),
    forall(( member(Verdict-Text, Pairs), Verdict \== joins ), format("~w~n", [Text])),
    maplist(count_of(Pairs), [joins, differs, undecided], Counts),
    format("Critical pairs: ~d rejoin, ~d do not, ~d undecided.~n", Counts),
    \+ memberchk(differs-_, Pairs).

count_of(Pairs, Verdict, Count) :- aggregate_all(count, member(Verdict-_, Pairs), Count).

critical_pair(Rules, Verdict, Text) :-
    nth1(M, Rules, Rule), nth1(N, Rules, Other), M =< N,
    copy_term(Rule, rule(Module, Name1, Heads1, Guard1, Body1, File1:Line1)),
    copy_term(Other, rule(Module, Name2, Heads2, Guard2, Body2, File2:Line2)),
    foldl(entry, Heads1, Own, 0, Count),
    pairs_keys(Own, Ids1),
    overlap(Heads2, Own, Count, Ids2, Extra),
    M-Ids1 \== N-Ids2,
    removed_ids(Heads1, Ids1, Gone1), removed_ids(Heads2, Ids2, Gone2),
    \+ ( intersection(Gone1, Ids2, []), intersection(Gone2, Ids1, []) ),
    append(Own, Extra, Store),
    conjuncts((Guard1, Guard2), Tests),
    \+ cannot_hold(Tests),
    pairs_values(Store, Start),
    term_variables(Start, Variables),
    World = world(Rules, Module, Tests),
    catch(( outcome(World, Variables, Store, M-Ids1, Gone1, Body1, End1),
            outcome(World, Variables, Store, N-Ids2, Gone2, Body2, End2),
            judge(Variables, Tests, End1, End2, Verdict, Detail)
          ),
          undecided(Why),
          ( Verdict = undecided, Detail = "could not be decided: ~w."-[Why] )),
    Detail = Format-Arguments,
    numbervars(Start-Tests-Arguments, 0, _),
    format(string(Ending), Format, Arguments),
    format(string(Text), "~w at ~w:~d and ~w at ~w:~d, from ~p, ~w",
           [Name1, File1, Line1, Name2, File2, Line2, Start, Ending]).

entry(head(Pattern, _, _), Id-Pattern, Id, Next) :- Next is Id + 1.

% Each head of the second rule is one of the first rule's constraints, or a further one.
overlap([], _, _, [], []).
overlap([head(Pattern, _, _)|Heads], Free, Next, [Id|Ids], Extra) :-
    (   select(Id-Shared, Free, Rest), unify_with_occurs_check(Pattern, Shared),
        overlap(Heads, Rest, Next, Ids, Extra)
    ;   Id = Next, Later is Next + 1, Extra = [Id-Pattern|More],
        overlap(Heads, Free, Later, Ids, More)
    ).

removed_ids(Heads, Ids, Gone) :-
    findall(Id, ( nth1(Place, Heads, head(_, removed, _)), nth1(Place, Ids, Id) ), Gone).

% End is `failure`, or a copy of Variables-Constraints.
outcome(World, Variables, Store, Firing, Gone, Body, End) :-
    findall(Variables-Constraints,
            once(( fire(World, Firing, Gone, Body, state(Store, [], 100), State),
                   settle(World, 200, State, Constraints)
                 )),
            Ends),
    ( Ends = [End] -> true ; End = failure ).

fire(World, Firing, Gone, Body, state(Store, History, Next), State) :-
    exclude(is_among(Gone), Store, Kept),
    conjuncts(Body, Goals),
    foldl(run(World), Goals, state(Kept, [Firing|History], Next), State).

is_among(Ids, Id-_) :- memberchk(Id, Ids).

run(World, Goal, state(Store, History, Id), state(Grown, History, Next)) :-
    World = world(_, Module, _),
    Next is Id + 1,
    (   '$chr_is_constraint'(Module, Goal) -> append(Store, [Id-Goal], Grown)
    ;   Goal = (X = Y) -> unify_with_occurs_check(X, Y), Grown = Store
    ;   holds(World, Goal), Grown = Store
    ).

holds(world(_, _, Given), Goal) :-
    functor(Goal, Name, Arity),
    (   member(Known, Given), Known == Goal -> true
    ;   cannot_hold([Goal|Given]) -> fail
    ;   Goal = (X = Y) -> X == Y
    ;   memberchk(Name/Arity,
                  [(==)/2, (\==)/2, var/1, nonvar/1, atom/1, number/1, integer/1, ground/1])
    ->  call(Goal)
    ;   memberchk(Name/Arity, [(is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2])
    ->  catch(Goal, error(_, _), throw(undecided('it needs arithmetic on unknown numbers')))
    ;   format(atom(Why), "it would have to run ~q", [Name/Arity]), throw(undecided(Why))
    ).

settle(World, Steps, State, Constraints) :-
    World = world(Rules, Module, _),
    State = state(Store, History, _),
    (   nth1(Number, Rules, Rule),
        copy_term(Rule, rule(Module, _, Heads, Guard, Body, _)),
        foldl(partner, Heads, Chosen, Store-[], _),
        pairs_keys_values(Chosen, Ids, Matched),
        \+ memberchk(Number-Ids, History),
        maplist(arg(1), Heads, Patterns), Patterns = Matched,
        conjuncts(Guard, Tests), maplist(holds(World), Tests)
    ->  ( Steps > 0 -> Left is Steps - 1 ; throw(undecided('it does not end within 200 firings')) ),
        removed_ids(Heads, Ids, Gone),
        fire(World, Number-Ids, Gone, Body, State, Next),
        settle(World, Left, Next, Constraints)
    ;   pairs_values(Store, Constraints)
    ).

partner(head(Pattern, _, _), Id-Constraint, Free-Pairs, Rest-[Pattern-Constraint|Pairs]) :-
    select(Id-Constraint, Free, Rest),
    pairs_keys_values([Pattern-Constraint|Pairs], Patterns, Constraints),
    subsumes_term(Patterns, Constraints).

% Ends that differ prove nothing if the guards might never hold together.
judge(Variables, Tests, End1, End2, Verdict, Detail) :-
    (   same_end(End1, End2) -> Verdict = joins, Detail = "rejoin."-[]
    ;   member(Test, Tests), \+ holds(world([], user, []), Test)
    ->  throw(undecided('the ends differ, but the guards may never hold together'))
    ;   maplist(described(Variables), [End1, End2], Ends),
        Verdict = differs, Detail = "end in ~p and in ~p."-Ends
    ).

same_end(failure, failure).
same_end(Values-Constraints, Others-Rest) :-
    Values =@= Others, same_store(Constraints, Rest, Values, Others).

same_store([], [], _, _).
same_store([Constraint|Constraints], Others, Seen, Matched) :-
    select(Other, Others, Rest),
    Constraint-Seen =@= Other-Matched,
    same_store(Constraints, Rest, Constraint-Seen, Other-Matched).

% The constraints, after an equation for each variable that was bound.
described(_, failure, failure).
described(Variables, Values-Constraints, Goals) :-
    foldl(equation(Variables), Variables, Values, Goals, Constraints).

equation(Variables, Variable, Value, Goals, Tail) :-
    (   var(Value), free_of_var(Value, Variables) -> Value = Variable, Goals = Tail
    ;   Goals = [Variable = Value|Tail]
    ).
