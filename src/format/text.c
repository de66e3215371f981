#include "format/text.h"

#include "format/number.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void text_free(Text *text)
{
    free(text->items);
    *text = (Text){0};
}

void text_format(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = length < 0 ? NULL : text_room(text, (size_t)length);
    if (!end)
        return;
    va_start(arguments, format);
    vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->count += (size_t)length;
}

void text_number(Text *text, double value)
{
    char *end = text_room(text, NUMBER_SIZE);
    if (end)
        text->count += (size_t)(number_write(value, end) - end);
}

void text_plain_number(Text *text, double value)
{
    char *end = text_room(text, PLAIN_NUMBER_SIZE);
    if (end)
        text->count += (size_t)(number_write_plain(value, end) - end);
}

void text_numbers(Text *text, const double *values, size_t count, char last)
{
    char *end = text_room(text, count * (NUMBER_SIZE + 1));
    if (!end)
        return;
    for (size_t i = 0; i < count; i++) {
        end = number_write(values[i], end);
        *end++ = (char)(i + 1 < count ? ' ' : last);
    }
    text->count = (size_t)(end - text->items);
}

const char *text_string(Text *text)
{
    char *end = text_room(text, 0);
    if (!end)
        return "";
    *end = '\0';
    return text->items;
}
