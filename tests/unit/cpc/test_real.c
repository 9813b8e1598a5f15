/* Arithmetic on reals, against the host's own. */
#include "os/cpc/maths/real.h"
#include "support/testing.h"

#include <math.h>

enum { TRIALS = 20000 };

static double value_of(Real x)
{
    return real_sign(x) * ldexp(x.mantissa, x.exponent - REAL_BIAS - 32);
}

static Real random_real(uint32_t *seed, int least_exponent, int exponents)
{
    const uint32_t mantissa = test_random(seed), choice = test_random(seed);
    return (Real){mantissa | 0x80000000U, low_byte(least_exponent + (int)(choice / 2 % (unsigned)exponents)),
                  choice % 2};
}

static void assert_near(Real actual, double expected, double tolerance)
{
    if (fabs(value_of(actual) - expected) > tolerance)
        fail_msg("expected %.12g, got %.12g", expected, value_of(actual));
}

static double last_place(Real x)
{
    return ldexp(1, x.exponent - REAL_BIAS - 32);
}

TEST(the_four_operations_round_to_the_nearest)
{
    RealStatus (*const operations[])(Real *, Real) = {real_add, real_subtract, real_multiply, real_divide};
    uint32_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Real x = random_real(&seed, 108, 40), y = random_real(&seed, 108, 40);
        const double a = value_of(x), b = value_of(y), expected[] = {a + b, a - b, a * b, a / b};
        for (size_t i = 0; i < COUNT_OF(operations); i++) {
            Real result = x;
            assert_int_equal(operations[i](&result, y), REAL_OK);
            assert_near(result, expected[i], (i < 2 ? 1 : 0.5001) * last_place(result));
        }
        assert_int_equal(real_compare(x, y), (a > b) - (a < b));
    }
}

TEST(results_out_of_range_are_the_largest_real_or_zero)
{
    Real x = real_largest(true);
    assert_int_equal(real_multiply(&x, real_from_int(2)), REAL_OVERFLOW);
    assert_int_equal(real_compare(x, real_largest(true)), 0);
    x = real_from_int(-1);
    assert_int_equal(real_divide(&x, real_from_int(0)), REAL_DIVISION_BY_ZERO);
    assert_int_equal(real_compare(x, real_largest(true)), 0);
    x = real_from_int(1);
    assert_int_equal(real_scale_10(&x, -39), REAL_OK);
    assert_int_equal(real_sign(x), 0);
}

TEST(every_real_has_nine_figures_and_survives_storing)
{
    uint32_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Real x = random_real(&seed, 1, REAL_MAX_EXPONENT);
        const RealDigits digits = real_digits(x);
        assert_in_range(digits.digits, 100000000, 999999999);
        assert_near(x, real_sign(x) * (digits.digits * pow(10, digits.power)), 1.5 * pow(10, digits.power));
        uint8_t bytes[REAL_SIZE];
        real_store(bytes, x);
        assert_int_equal(real_compare(real_load(bytes), x), 0);
    }
}

TEST(functions_are_right_to_eight_figures)
{
    uint32_t seed = 3;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Real x = random_real(&seed, 100, 32);
        const double a = value_of(x);
        Real sine = x, cosine = x, angle = x, power = x, root = x;
        real_sine(&sine, false);
        real_cosine(&cosine, false);
        real_arctangent(&angle, false);
        real_exp(&power);
        assert_near(sine, sin(a), 2e-7);
        assert_near(cosine, cos(a), 2e-7);
        assert_near(angle, atan(a), 1e-8);
        assert_near(power, exp(a), 1e-8 * exp(a));
        assert_int_equal(real_square_root(&root), a < 0 ? REAL_BAD_ARGUMENT : REAL_OK);
        assert_near(root, a < 0 ? a : sqrt(a), 1e-8 * sqrt(fabs(a)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_four_operations_round_to_the_nearest),
        cmocka_unit_test(results_out_of_range_are_the_largest_real_or_zero),
        cmocka_unit_test(every_real_has_nine_figures_and_survives_storing),
        cmocka_unit_test(functions_are_right_to_eight_figures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
