# Each form of the syntax. The tests parse this file, and break it in many ways.
import a, b.c as d
from . import (a, b as c,)
from ...a.b import *
global a, b; nonlocal c;
a = b, *c = (d), [e.f, g[0]] = yield from h
a.b: int = yield 1, *c
(a): int
a[0] **= 1 if b else lambda c, /, d=2, *e, f, **g: -c ** ~d
del a, (b.c, [d[0]]),
assert not a < b is not c and d not in e or f, "message" f'text'
raise a from b
print(a, *b, c := 1, d=2, *e, **f, g=3,)
sum(a async for a, *b in c if d if e for f in g)
a[1:2, ::3, *b, c := 4][*d][:]
[a for a in b], {a for a in b}, {a: b for a, b in c}, {a: b, **c}, {a, *b}, {}, (), (a,), (yield)
0x_f | 0o7 ^ 0b1 & 1_0 << 1. >> .5e-3 + 2j - ... * None @ True / False // rb'\x' b"" % """a
""b"""
match(a), match[b].case, match * _


@a.b(c)
@d
async def f(a, b: int = 1, /, c=2, *d: *e, f: int, g=3, **h: int) -> None:
    async with (a as b, c as d.e,):
        return await a, *b
    async for a in b, c: pass
    else: break


class A(b, c=d):
    def f(*, a): return
    if a := b: continue
    elif c: pass
    else:
        while a: raise
        else: pass
    for a, in *b, c: pass
    with (a, b) as c, d as [e, *f]: pass
    with (a, b): pass
    try: pass
    except a as b: pass
    except: pass
    else: pass
    finally: pass
    try: pass
    except* a: pass
    try: pass
    finally: pass


match (a), *b:
    case 1 | -2.5 | 3 - 4j | "a" "b" | None | a.b as c if d: pass
    case [a, *_], (b, *c), (d), (), _: pass
    case {"a": b, c.d: e, True: f, **g}: pass
    case a.B(c, d=e,) | F(): pass
