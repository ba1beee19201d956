"""Lets compiled code call a plain function, which becomes part of its caller.

Numba's own way optimises each inner function and makes machine code of it, with all that it calls, and again for each
width of integer that it is given. None of that code would ever run, and it takes most of the time to compile a kernel.
"""

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.datamodel import ArgPacker
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin


def make_inlined(function: Callable[..., Any]) -> None:
    """It takes its arguments by position."""

    @cache
    def translated(arguments: tuple[Any, ...]) -> Any:
        return _translated(function, arguments)

    class Typing(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            return None if keywords else translated(tuple(map(_widened, arguments))).signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        inner = translated(signature.args)
        context.add_linking_libs([inner.library])
        return _passing_whole(context).call_internal(builder, inner.fndesc, signature, values)

    infer_global(function, types.Function(Typing))
    lower_builtin(function, types.VarArg(types.Any))(call)


def _passing_whole(context: Any) -> Any:
    """Numba takes a named tuple apart at each call, into a thousand numbers. Only our own functions take one."""

    def model_of(kind: Any) -> Any:
        model = context.data_model_manager.lookup(kind)
        if not isinstance(kind, types.BaseNamedTuple):
            return model
        return SimpleNamespace(get_argument_type=model.get_value_type, as_argument=_as_it_is, from_argument=_as_it_is)

    return context.subtarget(get_arg_packer=lambda kinds: ArgPacker(SimpleNamespace(lookup=model_of), kinds))


def _as_it_is(builder: Any, value: Any) -> Any:
    return value


def _widened(argument: Any) -> Any:
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)


def _translated(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """To LLVM's language, and no further. Should Numba rename the steps that are left out, it is only slower."""
    library = cpu_target.target_context.codegen().create_library(function.__name__)
    library._optimize_functions = library._optimize_final_module = lambda *_: None
    library._finalize_final_module = lambda: setattr(library, "_finalized", True)
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.forceinline = True
    flags.nrt, flags.error_model = False, "numpy"
    contexts = cpu_target.typing_context, _passing_whole(cpu_target.target_context)
    return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library=library)
