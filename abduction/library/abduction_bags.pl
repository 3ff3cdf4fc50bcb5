% Lists whose items hold under conditions.
%
% A bag is bag(Items, Count, Order). An item is Value-Conditions, with one condition at most. The
% list that Prolog would make has the values of the items that hold. Count is its length as a total,
% and Order is `any` if the items are in no particular order.
:- module(abduction_bags, []).

:- use_module([library(abduction_analysis), library(abduction_conditions), library(abduction_sums),
               library(abduction_values)]).

bag(Instances, Order, bag(Items, Count, Order)) :-
    maplist(as_item, Instances, Items),
    findall(1-Conditions, member(_-Conditions, Items), Ones),
    abduction_values:total(Ones, count, Count).

as_item(Value-Conditions, Item) :- merged(Value-[Conditions], Item).

merged(Value-Bodies, Value-Conditions) :-
    any_of(Bodies, Literal), affirmed(Literal, [], Conditions).

% For bagof/3: a bag for each binding of the variables that are free.
free_key(Bound^Variables, Key) :-
    term_variables(Bound, Taken), term_variables(Taken-Variables, All), append(Taken, Key, All).

group(Instances, Order, Key, Bag) :-
    maplist(keyed(_), Instances, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Key-Members, Groups),
    bag(Members, Order, Bag).

% Keys that are variants become identical.
keyed(Shared, (Key-Value)-Conditions, Key-(Value-Conditions)) :-
    term_variables(Key, Variables), append(Variables, _, Shared).

% operation(Form, Place, Before, After), for each form that abduction_list_uses.pl makes.
operation(count(bag(_, Count, _), Count), _, Conditions, Conditions).
operation(sum(bag(Items, _, _), Total), _, Conditions, Conditions) :-
    abduction_values:total(Items, sum, Total).
operation(sorted(bag(Items, _, _), Set), Place, Conditions, Conditions) :-
    must_be_ground(Items, Place),
    by_value(Items, Distinct),
    bag(Distinct, every, Set).
operation(ranked(bag(Items, Count, _), bag(Sorted, Count, every)), Place, Conditions, Conditions) :-
    must_be_ground(Items, Place),
    keysort(Items, Sorted).
operation(values(bag(Pairs, Count, Order), bag(Items, Count, Order)), _, Conditions, Conditions) :-
    findall(Value-Own, member((_-Value)-Own, Pairs), Items).
operation(ground(Term), Place, Conditions, Conditions) :- must_be_ground(Term, Place).
operation(filled(bag(_, Count, _)), Place, Before, After) :-
    compares(Count, >, 0, Place, Before, After).
operation(empty(bag(_, Count, _)), Place, Before, After) :-
    compares(Count, =<, 0, Place, Before, After).
operation(member(bag(Items, _, _), Value), _, Before, After) :-
    member(Value-Own, Items), with(Own, Before, After).
operation(finds(bag(Items, _, Order), Value), Place, Before, After) :-
    exclude(differs(Value), Items, Fitting),
    (   ground(Value-Fitting)
    ->  pairs_values(Fitting, Bodies), any_of(Bodies, Literal), tested(Literal, Before, After)
    ;   must_be_ordered(Order, Place), first_of(Fitting, Value, _, Before, After)
    ).
operation(last(bag(Items, _, _), Value), _, Before, After) :-
    reverse(Items, Backwards), first_of(Backwards, Value, _, Before, After).
operation(extreme(bag(Items, _, Order), End, By, Best), Place, Before, After) :-
    maplist(valued(By, End), Items, Valued),
    must_be_ground(Valued, Place),
    (   By == witness
    ->  must_be_ordered(Order, Place),
        ( End == max -> Way = (@>=) ; Way = (@=<) ),
        findall(Value-Item, ( member(Item, Valued), Item = Own-_, arg(1, Own, Value) ), Keyed),
        sort(1, Way, Keyed, Sorted),
        pairs_values(Sorted, Ranked)
    ;   by_value(Valued, Rising),
        ( End == max -> reverse(Rising, Ranked) ; Ranked = Rising )
    ),
    first_of(Ranked, Best, _, Before, After).
operation(starts(bag(Items, _, _), Values), _, Before, After) :-
    starts(Values, Items, _, Before, After).
operation(value(bag, bag(Items, _, _), List), Place, Before, After) :-
    (   is_list(List)
    ->  starts(List, Items, Rest, Before, Middle),
        pairs_values(Rest, Bodies), any_of(Bodies, More), negated(More, Middle, After)
    ;   must_be_few(Items, Place), sublist(Items, List, Before, After)
    ).

differs(Value, Other-_) :- Value \= Other.

% One item for each value, in the standard order.
by_value(Items, Distinct) :-
    keysort(Items, Sorted), group_pairs_by_key(Sorted, Groups), maplist(merged, Groups, Distinct).

% An aggregate compares as a term what is not arithmetic.
valued(term, _, Item, Item).
valued(number, _, Term-Conditions, Value-Conditions) :- Value is Term.
valued(value, _, Term-Conditions, Value-Conditions) :-
    catch(Value is Term, error(_, _), Value = Term).
valued(witness, End, (Term-Witness)-Conditions, Best-Conditions) :-
    valued(value, End, Term-_, Value-_), Best =.. [End, Value, Witness].

with([], Conditions, Conditions).
with([Condition], Before, After) :-
    (   memberchk(Condition, Before) -> After = Before
    ;   Opposite is -Condition, \+ memberchk(Opposite, Before), After = [Condition|Before]
    ).

% Value is that of the first item that holds, and Rest has the items after it.
first_of(Items, Value, Rest, Before, After) :- first_of(Items, false, Value, Rest, Before, After).

first_of([Own-Conditions|Items], Earlier, Value, Rest, Before, After) :-
    (   Value = Own, Rest = Items, negated(Earlier, Before, Middle),
        any_of([Conditions], Literal), tested(Literal, Middle, After)
    ;   Conditions = [Condition], Items \== [],
        either(Earlier, Condition, Next),
        first_of(Items, Next, Value, Rest, Before, After)
    ).

starts([], Items, Items, Conditions, Conditions).
starts([Value|Values], Items, Rest, Before, After) :-
    first_of(Items, Value, Later, Before, Middle),
    starts(Values, Later, Rest, Middle, After).

sublist([], [], Conditions, Conditions).
sublist([Value-Own|Items], List, Before, After) :-
    (   List = [Value|Rest], with(Own, Before, Middle)
    ;   List = Rest, Own = [Condition], Opposite is -Condition, with([Opposite], Before, Middle)
    ),
    sublist(Items, Rest, Middle, After).

% distinct/2. An instance is (Witness-Outputs)-Conditions.

% Where only the witness is used, it does not matter which proof of it comes first.
any_distinct(Instances, Witness, Place, Before, After) :-
    findall(Own-Conditions, member((Own-_)-Conditions, Instances), Items),
    must_be_ground(Items, Place),
    by_value(Items, Distinct),
    member(Witness-Conditions, Distinct),
    any_of([Conditions], Literal),
    tested(Literal, Before, After).

first_distinct(Instances, Answer, Place, Before, After) :-
    empty_assoc(None),
    foldl(unless_seen(Place), Instances, Firsts, None, _),
    member(Answer-Literal-Seen, Firsts),
    negated(Seen, Before, Middle),
    tested(Literal, Middle, After).

unless_seen(Place, Answer-Conditions, Answer-Literal-Seen, Before, After) :-
    Answer = Witness-_,
    must_be_ground(Witness, Place),
    any_of([Conditions], Literal),
    ( get_assoc(Witness, Before, Seen) -> true ; Seen = false ),
    ( Seen == true -> Now = true ; either(Seen, Literal, Now) ),
    put_assoc(Witness, Before, Now, After).

must_be_ground(Term, Place) :-
    (   ground(Term) -> true
    ;   refuse(Place, "the compiled engine cannot sort or sift terms with unbound variables", [])
    ).

must_be_ordered(Order, Place) :-
    (   Order \== any -> true
    ;   refuse(Place, "the first answer of a tabled or endless recursion is not defined", [])
    ).

must_be_few(Items, Place) :-
    findall(Atom, ( member(_-[Condition], Items), Atom is abs(Condition) ), Atoms),
    sort(Atoms, Distinct),
    length(Distinct, Count),
    (   Count =< 16 -> true
    ;   refuse(Place, "a list of answers over abducibles has ~d items that may or may not be in \c
                       it. Past 16, a clause can only take its length, sum, extremes and members",
               [Count])
    ).
