/* Stands before every OpenCL kernel. OpenCL lets a root err by 3 units in the last place, and a quotient by 2.5, but
 * fma is exact. Its remainders first bring either to within one unit, and then say which neighbour is the nearest. */
#pragma OPENCL FP_CONTRACT OFF

/* ILGPU's atomics are sequentially consistent, which OpenCL 3.0 makes optional. Sums need no order. Without the scope of
 * a device, which is optional too, the atomics of OpenCL 1.1 do the same. */
#if __OPENCL_C_VERSION__ >= 200
int relaxed_add(atomic_int *target, int value)
{
#if __OPENCL_C_VERSION__ == 200 || defined(__opencl_c_atomic_scope_device)
    return atomic_fetch_add_explicit(target, value, memory_order_relaxed, memory_scope_device);
#else
    __local int *near = to_local((int *)target);
    return near ? atomic_add(near, value) : atomic_add(to_global((int *)target), value);
#endif
}

#undef atomic_fetch_add
#define atomic_fetch_add relaxed_add
#endif

float rough_quotient(float a, float b) { return a / b; }

/* For a positive number. */
float float_beside(float x, int steps) { return as_float(as_int(x) + steps); }

float exact_sqrt(float a)
{
    /* The remainders of a tiny number would underflow. */
    bool is_tiny = a < 0x1p-96f;
    bool is_ordinary = a > 0.0f && a < INFINITY;
    float x = is_ordinary ? a * (is_tiny ? 0x1p64f : 1.0f) : 1.0f;
    float root = sqrt(x);
    root = fma(fma(-root, root, x), rough_quotient(0.5f, root), root);

    /* Tuckerman's test: the root is right if x lies between its products with its two neighbours. */
    float below = float_beside(root, -1);
    float above = float_beside(root, 1);
    float nearest = fma(-below, root, x) <= 0.0f ? below : fma(-above, root, x) > 0.0f ? above : root;
    return is_ordinary ? nearest * (is_tiny ? 0x1p-32f : 1.0f) : a;
}

float exact_div(float a, float b)
{
    if (a == 0.0f || b == 0.0f || isinf(a) || isinf(b))
    {
        return rough_quotient(a, b);
    }

    /* Between mantissas nothing can overflow or underflow. */
    int top_exponent;
    int bottom_exponent;
    float top = frexp(fabs(a), &top_exponent);
    float bottom = frexp(fabs(b), &bottom_exponent);
    int exponent = top_exponent - bottom_exponent;

    float inverse = rough_quotient(1.0f, bottom);
    float quotient = top * inverse;
    quotient = fma(fma(-quotient, bottom, top), inverse, quotient);
    float rest = fma(-quotient, bottom, top);
    float neighbour = float_beside(quotient, rest > 0.0f ? 1 : -1);
    float nearest = fabs(fma(-neighbour, bottom, top)) < fabs(rest) ? neighbour : quotient;

    /* A subnormal result is rounded a second time, and must not take an inexact quotient for a tie. */
    float result = ldexp(nearest, exponent);
    rest = fma(-nearest, bottom, top);
    if (exponent < -125 && rest != 0.0f && fabs(nearest - ldexp(result, -exponent)) == ldexp(1.0f, -150 - exponent))
    {
        result = ldexp(float_beside(nearest, rest > 0.0f ? 1 : -1), exponent);
    }

    return (a < 0.0f) == (b < 0.0f) ? result : -result;
}
