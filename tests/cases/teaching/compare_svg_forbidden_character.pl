% Run: compare FILE -g "run(N, 'a￿b')" --sweep N=10,100 --svg /dev/stdout
% Must say: </svg>
% Must not say: <text[^\n]*\uffff
% The goal above holds U+FFFF, which XML forbids, so the chart's title has a replacement for it.
run(N, _) :- numlist(1, N, _).
