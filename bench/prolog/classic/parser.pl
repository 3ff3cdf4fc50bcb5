% A tokeniser and a parser, as grammar rules.
tokens(Ts) --> " ", !, tokens(Ts).
tokens([T|Ts]) --> token(T), !, tokens(Ts).
tokens([]) --> [].
token(number(N)) --> digit(D), digits(Ds), { number_codes(N, [D|Ds]) }.
token(name(A)) --> letter(L), letters(Ls), { atom_codes(A, [L|Ls]) }.
token(A) --> [C], { char_code(A, C) }.
digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].
letters([L|Ls]) --> letter(L), !, letters(Ls).
letters([]) --> [].
digit(C) --> [C], { C >= 0'0, C =< 0'9 }.
letter(C) --> [C], { C >= 0'a, C =< 0'z }.

sum(E) --> product(A), ( [+] -> sum(B), { E = A + B } ; [-] -> sum(B), { E = A - B } ; { E = A } ).
product(A * B) --> factor(A), [*], product(B).
product(A) --> factor(A).
factor(N) --> [number(N)].
factor(call(F, A)) --> [name(F), '('], sum(A), [')'].
factor(V) --> [name(V)].
factor(E) --> ['('], sum(E), [')'].

work(E) :-
    atom_codes('alpha * (12 + f(beta - 345 * (gamma + 6))) - g(7 * (x + y) * z) + 89', Cs),
    tokens(Ts, Cs, []), sum(E, Ts, []).

main :- ( between(1, 15000, _), work(_), fail ; work(E), print(E), nl ).
