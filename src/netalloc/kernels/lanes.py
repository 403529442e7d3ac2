"""Vector (SIMD) arithmetic for kernels: sixteen numbers, or four, treated as one value called lanes.

numba will not vectorise a loop that gathers and reduces, so the Newton kernels use LLVM's vector type
directly. LLVM lowers it to whatever the processor has, and the order of operations, hence the result,
is the same on all of them. A number mixed with lanes is repeated across them, and `where`, `minimum`,
`maximum` and `magnitude` take plain numbers too, so that one formula serves both.

Most operations are numba intrinsics. Such a function is given the types of its arguments, and returns a
signature and a function that emits LLVM instructions. Its docstring says what it does inside a kernel.
"""

import ctypes
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.cpython.unsafe import numbers
from numba.extending import models, overload, register_model

from netalloc.util.arrays import Array

WIDTH = 16
NARROW = 4  # what `load_narrow` gives; `single`, `double`, `total` and `largest` take only WIDTH
Vector = Any  # lanes or a number; the type exists only inside the compiler
_INDEX = ir.IntType(32)
intrinsic: Any = extending.intrinsic
trailing_zeros: Any = numbers.trailing_zeros


def aligned(rows: int, columns: int, dtype: type) -> Array:
    """Return an empty 2-D array that starts on a cache line, so that no vector straddles two."""
    flat: Array = np.empty(rows * columns + WIDTH, dtype)
    skip = -ctypes.addressof(ctypes.c_char.from_buffer(flat.data)) % 64 // flat.itemsize
    return flat[skip : skip + rows * columns].reshape(rows, columns)


class Lanes(types.Type):
    """numba's type for a SIMD vector of `width` numbers."""

    def __init__(self, dtype: types.Type, width: int = WIDTH) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(name=f"Lanes({dtype}, {width})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    """Tells numba to represent a value of the type Lanes as an LLVM vector."""

    def __init__(self, manager: Any, lanes: Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.width))


def _as_lanes(context: Any, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
    """Emit the LLVM code that converts a value from the type `given` to the type `wanted`.

    A number is repeated across the lanes, and lanes change between float32 and float64.
    """
    if not isinstance(wanted, Lanes):
        return context.cast(builder, value, given, wanted)
    vector = context.get_value_type(wanted)
    if given == wanted:
        return value
    if isinstance(given, Lanes):
        return (builder.fpext if wanted.dtype == types.float64 else builder.fptrunc)(value, vector)
    empty = ir.Constant(vector, ir.Undefined)
    first = builder.insert_element(empty, context.cast(builder, value, given, wanted.dtype), _INDEX(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_INDEX, wanted.width), None))


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    """Emit the LLVM code for a pointer to array[offset]."""
    return builder.gep(context.make_array(array_type)(context, builder, array).data, [offset])


def _conversion(dtype: Any) -> Any:
    """Return an intrinsic that converts a number or a vector to a vector of this float type."""

    def convert(typing: Any, value: Any) -> Any:
        """Convert a number or a vector to a vector of float32 (`single`) or float64 (`double`)."""
        return Lanes(dtype)(value), lambda c, b, _, args: _as_lanes(c, b, args[0], value, Lanes(dtype))

    return intrinsic(convert)


single: Any = _conversion(types.float32)
double: Any = _conversion(types.float64)


def _loader(width: int) -> Any:
    """Return an intrinsic that loads `width` consecutive elements of an array as one vector."""

    def load(typing: Any, source: Any, offset: Any) -> Any:
        """Return source[offset : offset + width] as a vector. If `source` is a number, repeat it."""
        lanes = Lanes(getattr(source, "dtype", source), width)

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            """Emit the LLVM code that loads a vector from an array, or repeats a number."""
            if not isinstance(source, types.Array):
                return _as_lanes(context, builder, args[0], source, lanes)
            pointer = context.get_value_type(lanes).as_pointer()
            return builder.load(builder.bitcast(_address(context, builder, source, *args), pointer), align=4)

        return lanes(source, types.intp), emit

    return intrinsic(load)


load: Any = _loader(WIDTH)
load_narrow: Any = _loader(NARROW)


@intrinsic
def store(typing: Any, array: Any, offset: Any, value: Any) -> Any:
    """Write a vector to array[offset : offset + width]. A plain number fills WIDTH places."""
    lanes = Lanes(array.dtype, value.width if isinstance(value, Lanes) else WIDTH)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit the LLVM code that writes a vector into an array."""
        vector = _as_lanes(context, builder, args[2], value, lanes)
        address = _address(context, builder, array, *args[:2])
        builder.store(vector, builder.bitcast(address, vector.type.as_pointer()), align=4)

    return types.void(array, types.intp, value), emit


@intrinsic
def gather(typing: Any, array: Any, indices: Any, offset: Any) -> Any:
    """Return array[indices[offset : offset + WIDTH]] as a vector."""
    lanes = Lanes(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit the LLVM code that fills a vector from indexed places of an array, one lane at a time."""
        # These are scalar loads, since the processor's gather instruction gains a few per cent at best.
        first = _address(context, builder, indices, *args[1:])
        vector = ir.Constant(context.get_value_type(lanes), ir.Undefined)
        for lane in range(WIDTH):
            index = builder.zext(builder.load(builder.gep(first, [_INDEX(lane)])), ir.IntType(64))
            element = builder.load(_address(context, builder, array, args[0], index))
            vector = builder.insert_element(vector, element, _INDEX(lane))
        return vector

    return lanes(array, indices, types.intp), emit


@intrinsic
def where(typing: Any, mask: Any, yes: Any, no: Any) -> Any:
    """Return `yes` in the lanes where the mask is true and `no` in the others, as np.where does."""
    lanes = yes if isinstance(yes, Lanes) else no

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit the LLVM code that chooses between two values, lane by lane."""
        choices = (_as_lanes(context, builder, args[k], signature.args[k], lanes) for k in (1, 2))
        return builder.select(args[0], *choices)

    return lanes(mask, yes, no), emit


@intrinsic
def bits(typing: Any, mask: Any) -> Any:
    """Pack a vector of booleans into an integer, whose bit k is lane k."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit the LLVM code that reads a vector of booleans as an integer."""
        return builder.zext(builder.bitcast(args[0], ir.IntType(mask.width)), ir.IntType(64))

    return types.int64(mask), emit


def _binary_intrinsic(emit: Callable[..., Any], compares: bool = False) -> Any:
    """Return an intrinsic that combines two operands lane by lane, with the instruction that `emit` builds.

    With `compares`, its result is a vector of booleans.
    """

    def operation(typing: Any, left: Any, right: Any) -> Any:
        """Combine or compare two vectors lane by lane. Either may be a plain number."""
        lanes = left if isinstance(left, Lanes) else right

        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            """Emit the LLVM code that brings both operands to one type and combines them."""
            pairs = zip(args, signature.args, strict=True)
            return emit(builder, *(_as_lanes(context, builder, *pair, lanes) for pair in pairs))

        return (Lanes(types.boolean, lanes.width) if compares else lanes)(left, right), generate

    return intrinsic(operation)


def _comparison(symbol: str) -> Any:
    """Return an intrinsic that compares two operands lane by lane, with a symbol such as "<"."""
    return _binary_intrinsic(lambda builder, a, b: builder.fcmp_ordered(symbol, a, b), compares=True)


def _larger(builder: Any, left: Any, right: Any) -> Any:
    """Emit the LLVM code for the larger of two values, lane by lane. If either is NaN, it gives `right`."""
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


def _smaller(builder: Any, left: Any, right: Any) -> Any:
    """Emit the LLVM code for the smaller of two values, lane by lane. If either is NaN, it gives `right`."""
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


def _unary_intrinsic(name: str) -> Any:
    """Return an intrinsic that applies LLVM's function of this name, such as "sqrt", to each lane."""

    def operation(typing: Any, value: Any) -> Any:
        """Apply one of LLVM's mathematical functions to a number, or to each lane of a vector."""

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            """Emit the call of the LLVM function that suits the argument's width and precision."""
            count = f"v{value.width}" if isinstance(value, Lanes) else ""
            symbol = f"llvm.{name}.{count}f{getattr(value, 'dtype', value).bitwidth}"
            shape = ir.FunctionType(args[0].type, [args[0].type])
            return builder.call(cgutils.get_or_insert_function(builder.module, shape, symbol), args)

        return value(value), emit

    return intrinsic(operation)


def _reduction(combine: Callable[..., Any]) -> Any:
    """Return an intrinsic that reduces a vector to one number with `combine`, as a sum or a maximum does."""

    def operation(typing: Any, value: Any) -> Any:
        """Reduce the WIDTH lanes of a vector to one float64."""

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            """Emit the LLVM code that combines all lanes pairwise, in a fixed order."""
            vector = args[0]
            for shift in (8, 4, 2, 1):
                order = ir.Constant(ir.VectorType(_INDEX, WIDTH), [lane ^ shift for lane in range(WIDTH)])
                vector = combine(builder, vector, builder.shuffle_vector(vector, vector, order))
            return context.cast(builder, builder.extract_element(vector, _INDEX(0)), value.dtype, types.f8)

        return types.float64(value), emit

    return intrinsic(operation)


maximum: Any = _binary_intrinsic(_larger)
minimum: Any = _binary_intrinsic(_smaller)
magnitude: Any = _unary_intrinsic("fabs")
sqrt: Any = _unary_intrinsic("sqrt")
total: Any = _reduction(ir.IRBuilder.fadd)
largest: Any = _reduction(_larger)


def _overload_operator(symbol: Any, operation: Any) -> None:
    """Make a Python operator, such as +, call `operation` in kernels when either operand is a vector."""

    @overload(symbol, jit_options={"forceinline": True})
    def resolve(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        """Give numba the operator's vector version if either operand's type is Lanes, and otherwise None."""
        if isinstance(left, Lanes) or isinstance(right, Lanes):
            return lambda left, right: operation(left, right)


_overload_operator(operator.add, _binary_intrinsic(ir.IRBuilder.fadd))
_overload_operator(operator.sub, _binary_intrinsic(ir.IRBuilder.fsub))
_overload_operator(operator.mul, _binary_intrinsic(ir.IRBuilder.fmul))
_overload_operator(operator.truediv, _binary_intrinsic(ir.IRBuilder.fdiv))
_overload_operator(operator.lt, _comparison("<"))
_overload_operator(operator.gt, _comparison(">"))
_overload_operator(operator.ne, _comparison("!="))
_overload_operator(operator.or_, _binary_intrinsic(ir.IRBuilder.or_))
