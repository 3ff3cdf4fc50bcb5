% An expert-system shell. Rules are clauses of goal/1, and can_question/1 says what the user may be
% asked. It asks each question once in a consultation.
:- module(expert, [test_goal/1]).

:- dynamic told/2.   % told(Question, Instances)

% Succeeds with the first proof after which the user wants no other.
test_goal(Goal) :-
    retractall(told(_, _)),
    established(Goal, [], Proof),
    is_accepted(Goal, Proof),
    !.

is_accepted(Goal, Proof) :-
    reply("~p is true. Do you want me to check other ways? (y/n/how) ", [Goal], Reply),
    (   Reply == how -> show_proof(Proof, 0), is_accepted(Goal, Proof)
    ;   Reply == why -> format("It is what you asked about.~n"), is_accepted(Goal, Proof)
    ;   Reply == yes -> fail
    ;   memberchk(Reply, [no, end]) -> true
    ;   is_accepted(Goal, Proof)
    ).

% Above has the goals that this one serves, the nearest first, each with the place of its rule.
established(Goal, Above, by(Goal, Place, Proofs)) :-
    \+ ( member(Served-_, Above), Served =@= Goal ),
    '$clause_at'(user:goal(Goal), Body, Place),
    body(Body, [Goal-Place|Above], Proofs, []).
established(Goal, Above, told(Goal)) :-
    current_predicate(user:(can_question/1)),
    \+ \+ user:can_question(Goal),
    answers(Goal, Above, Instances),
    member(Goal, Instances).

body(goal(Goal), Above, [Proof|Rest], Rest) :- !, established(Goal, Above, Proof).
body((A, B), Above, Proofs, Rest) :- !, body(A, Above, Proofs, More), body(B, Above, More, Rest).
body((If -> Then ; Else), Above, Proofs, Rest) :-
    !,
    (   body(If, Above, Proofs, More) -> body(Then, Above, More, Rest)
    ;   body(Else, Above, Proofs, Rest)
    ).
body((If -> Then), Above, Proofs, Rest) :- !, body((If -> Then ; fail), Above, Proofs, Rest).
body((A ; B), Above, Proofs, Rest) :- !, member(Branch, [A, B]), body(Branch, Above, Proofs, Rest).
body(\+ Goal, Above, [unproved(Goal)|Rest], Rest) :- !, \+ body(Goal, Above, _, _).
body(!, [Goal-_|_], _, _) :- !, domain_error(rule_without_cut, goal(Goal)).
body(Goal, _, Rest, Rest) :- call(user:Goal).

answers(Question, Above, Instances) :-
    (   told(Asked, Instances), subsumes_term(Asked, Question)
    ->  true
    ;   ( ground(Question) -> confirmed(Question, Above, Instances)
        ; named(Question, Above, Instances)
        ),
        assertz(told(Question, Instances))
    ).

confirmed(Question, Above, Instances) :-
    reply("Is it true that ~p? (y/n/why) ", [Question], Reply),
    (   Reply == yes -> Instances = [Question]
    ;   Reply == no -> Instances = []
    ;   Reply == end -> existence_error(answer, Question)
    ;   ( Reply == why -> show_purpose(Above) ; true ),
        confirmed(Question, Above, Instances)
    ).

named(Question, Above, Instances) :-
    term_variables(Question, Variables),
    variable_letters(Question-Question, Names),
    reply("For which values is ~W true? (one answer a line, then n; or why) ",
          [Question, [quoted(true), variable_names(Names)]], Reply),
    (   Reply == no -> Instances = []
    ;   Reply == end -> existence_error(answer, Question)
    ;   Reply = other(Text), copy_term(Question-Variables, Instance-Values),
        format(string(List), "[~s]", [Text]), catch(term_string(Values, List), error(_, _), fail)
    ->  Instances = [Instance|More], named(Question, Above, More)
    ;   ( Reply == why -> show_purpose(Above) ; true ),
        named(Question, Above, Instances)
    ).

reply(Format, Arguments, Reply) :-
    format(Format, Arguments),
    flush_output,
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  Reply = end
    ;   split_string(Line, "", " \t.", [Text]),
        string_lower(Text, Word),
        (   memberchk(Word-Meaning, ["y"-yes, "yes"-yes, "n"-no, "no"-no, "why"-why, "how"-how])
        ->  Reply = Meaning
        ;   Reply = other(Text)
        )
    ).

show_purpose([]) :- format("It is what you asked about.~n").
show_purpose([Goal-(File:Line)|Above]) :-
    format("To establish ~p, by the rule at ~w:~d.~n", [Goal, File, Line]),
    ( Above == [] -> true ; show_purpose(Above) ).

show_proof(told(Goal), Indent) :- tab(Indent), format("~p: you said so~n", [Goal]).
show_proof(unproved(Goal), Indent) :- tab(Indent), format("~p: cannot be shown~n", [Goal]).
show_proof(by(Goal, File:Line, Proofs), Indent) :-
    tab(Indent),
    format("~p: by the rule at ~w:~d~n", [Goal, File, Line]),
    Deeper is Indent + 2,
    forall(member(Proof, Proofs), show_proof(Proof, Deeper)).
