#include "scene/generators/text_format.h"

#include <math.h>
#include <stdio.h>

enum { LONGEST_VALUE = 512 };

/* The text up to the next conversion. */
static const char *scan_literal(arena *memory, const char **format)
{
    text_builder literal = { .memory = memory };
    const char *at = *format;
    for (; *at && (at[0] != '%' || at[1] == '%'); at += *at == '%' ? 2 : 1)
        text_append_bytes(&literal, at, 1);
    *format = at;
    return text_of(&literal);
}

static int scan_two_digits(const char **format)
{
    int number = 0;
    for (int i = 0; i < 2 && text_is_digit(**format); i++)
        number = 10 * number + *(*format)++ - '0';
    return number;
}

bool text_format_parse(arena *memory, const char *format, text_format *out)
{
    *out = (text_format){ .after = "", .precision = -1 };
    out->before = scan_literal(memory, &format);
    if (!*format)
        return true;
    for (format++; *format && strchr("-+ 0#", *format); format++) {
        out->pads_right |= *format == '-';
        out->pads_with_zeros |= *format == '0';
        if (*format == '+' || *format == ' ')
            out->sign = *format;
    }
    out->width = scan_two_digits(&format);
    if (*format == '.') {
        format++;
        out->precision = scan_two_digits(&format);
    }
    format += strspn(format, "lh");
    if (!*format || !strchr("diufegs", *format))
        return false;
    out->conversion = *format++;
    if (strchr("iu", out->conversion))
        out->conversion = 'd';
    out->after = scan_literal(memory, &format);
    return !*format;
}

static void print_magnitude(const text_format *format, double magnitude, char *text)
{
    if (format->conversion == 'd')
        snprintf(text, LONGEST_VALUE, "%0*.0f", format->precision, trunc(magnitude));
    else if (format->conversion == 'e')
        snprintf(text, LONGEST_VALUE, "%.*e", format->precision, magnitude);
    else if (format->conversion == 'g')
        snprintf(text, LONGEST_VALUE, "%.*g", format->precision, magnitude);
    else
        snprintf(text, LONGEST_VALUE, "%.*f", format->precision, magnitude);
}

static void pad(text_builder *out, const char *filler, int count)
{
    for (int i = 0; i < count; i++)
        text_append(out, filler);
}

void text_format_print(const text_format *format, double number, const char *string,
                       text_builder *out)
{
    char value[LONGEST_VALUE] = "", sign[2] = "";
    if (format->conversion == 's') {
        snprintf(value, sizeof value, "%.*s", format->precision, string);
    } else if (format->conversion) {
        print_magnitude(format, fabs(number), value);
        sign[0] = format->sign;
        if (format->conversion == 'd' ? number <= -1 : number < 0)
            sign[0] = '-';
    }
    const int gap = format->width - (int)(strlen(sign) + strlen(value));
    text_append(out, format->before);
    pad(out, " ", format->pads_right || format->pads_with_zeros ? 0 : gap);
    text_append(out, sign);
    pad(out, "0", format->pads_with_zeros && !format->pads_right ? gap : 0);
    text_append(out, value);
    pad(out, " ", format->pads_right ? gap : 0);
    text_append(out, format->after);
}
