/* Three stages, each of which pulls from the one before: raw bytes, gzip, the encoding. */
#include "core/text/input.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#define ZLIB_CONST
#include <zlib.h>

#include "core/text/encoding.h"
#include "core/text/place.h"

#define HEAD_SIZE ((size_t)4096)
#define STAGE_SIZE ((size_t)65536)

typedef struct Inflater {
    z_stream stream;
    bool between_members;
    const char *head; /* inflated ahead */
    size_t head_length;
    char bytes[STAGE_SIZE];
} Inflater;

typedef struct Recoder {
    iconv_t converter;
    size_t unit;
    size_t start, end;
    char bytes[STAGE_SIZE];
} Recoder;

_Noreturn static void fail(Call *call, const Input *input, const char *what, const char *why) {
    call_fail_at(call, THICKET_INVALID, &(Place){.file = input->name}, "%s: %s", what, why);
}

static size_t take(const char **bytes, size_t *length, char *out, size_t room) {
    size_t count = MIN(room, *length);
    memcpy(out, *bytes, count);
    *bytes += count;
    *length -= count;
    return count;
}

/* Once the encoding is known, a NUL stops it too: it may be the rest of a wide line end. */
static size_t read_line(const Input *input, char *out, size_t room) {
    size_t count = 0;
    flockfile(input->stream);
    for (int byte; count < room && (byte = getc_unlocked(input->stream)) != EOF;) {
        out[count++] = (char)byte;
        if (is_line_end((char)byte) || (byte == 0 && input->recoder)) {
            break;
        }
    }
    funlockfile(input->stream);
    return count;
}

static size_t read_raw(Call *call, Input *input, char *out, size_t room) {
    if (input->memory_length) {
        return take(&input->memory, &input->memory_length, out, room);
    }
    size_t count = 0;
    while (!count && input->stream && !input->drained) {
        bool by_line = input->by_line && input->may_wait && !input->inflater;
        count = by_line ? read_line(input, out, room) : fread(out, 1, room, input->stream);
        if (ferror(input->stream)) {
            if (errno != EINTR) {
                fail(call, input, "cannot read", strerror(errno));
            }
            clearerr(input->stream);
            call_progress(call, "reading", 0, 0);
        }
        input->drained = feof(input->stream);
    }
    return count;
}

/* Whether there is input for zlib. Zeros after a member are padding. */
static bool feed_inflater(Call *call, Input *input) {
    Inflater *inflater = input->inflater;
    z_stream *stream = &inflater->stream;
    for (;; stream->next_in++, stream->avail_in--) {
        if (!stream->avail_in) {
            stream->avail_in = (uInt)read_raw(call, input, inflater->bytes, STAGE_SIZE);
            stream->next_in = (const Bytef *)inflater->bytes;
        }
        if (!stream->avail_in || !inflater->between_members || *stream->next_in) {
            return stream->avail_in != 0;
        }
    }
}

static size_t read_inflated(Call *call, Input *input, char *out, size_t room) {
    Inflater *inflater = input->inflater;
    if (!inflater) {
        return read_raw(call, input, out, room);
    }
    if (inflater->head_length) {
        return take(&inflater->head, &inflater->head_length, out, room);
    }
    z_stream *stream = &inflater->stream;
    stream->next_out = (Bytef *)out;
    stream->avail_out = (uInt)room;
    while (stream->avail_out && (feed_inflater(call, input) || !inflater->between_members)) {
        int status = inflate(stream, Z_NO_FLUSH);
        inflater->between_members = status == Z_STREAM_END;
        if (status == Z_STREAM_END) {
            inflateReset(stream);
        } else if (status == Z_MEM_ERROR) {
            call_fail_memory(call);
        } else if (status != Z_OK) {
            fail(call, input, "damaged gzip data", stream->msg ? stream->msg : "it is cut short");
        }
    }
    return room - stream->avail_out;
}

static bool feed_recoder(Call *call, Input *input) {
    Recoder *recoder = input->recoder;
    recoder->end -= recoder->start;
    memmove(recoder->bytes, recoder->bytes + recoder->start, recoder->end);
    recoder->start = 0;
    size_t count =
        read_inflated(call, input, recoder->bytes + recoder->end, STAGE_SIZE - recoder->end);
    recoder->end += count;
    return count != 0;
}

static size_t read_recoded(Call *call, Input *input, char *out, size_t room) {
    Recoder *recoder = input->recoder;
    for (size_t left = room;;) {
        char *in = recoder->bytes + recoder->start;
        size_t in_left = recoder->end - recoder->start;
        bool bad =
            iconv(recoder->converter, &in, &in_left, &out, &left) == (size_t)-1 && errno == EILSEQ;
        recoder->start = recoder->end - in_left;
        if (left < room) {
            return room - left;
        }
        if (!bad && feed_recoder(call, input)) {
            continue;
        }
        if (!in_left) {
            /* Some converters hold a letter back until they have seen what follows it. */
            iconv(recoder->converter, NULL, NULL, &out, &left);
            return room - left;
        }
        recoder->start += MIN(in_left, recoder->unit);
        *out = (char)0xFF;
        return 1;
    }
}

size_t input_read(Call *call, Input *input, char *out, size_t room) {
    size_t count = 0;
    if (!input->ended) {
        count = (input->recoder ? read_recoded : read_inflated)(call, input, out, room);
        bool plain = !input->recoder && !input->inflater;
        input->ended = !count || (plain && input->drained && !input->memory_length);
    }
    return count;
}

static iconv_t open_converter(Call *call, const char *encoding) {
    /* iconv would take an empty name for the locale's, and "//IGNORE" as leave to drop text. */
    bool plain = *encoding && !strchr(encoding, '/');
    iconv_t converter = plain ? iconv_open("UTF-8", encoding) : NULL;
    if (!plain || (intptr_t)converter == -1) {
        call_fail(call, THICKET_INVALID,
                  "unknown encoding '%s' for --encoding; `iconv -l` lists the names", encoding);
    }
    return converter;
}

void input_set_encoding(Call *call, Input *input, const char *encoding) {
    if (encoding && strcasecmp(encoding, "utf-8") != 0 && strcasecmp(encoding, "utf8") != 0) {
        iconv_close(open_converter(call, encoding));
        input->encoding = pool_text(input->pool, encoding, strlen(encoding));
    }
}

void input_attach_stream(Call *call, Input *input, FILE *stream) {
    input->stream = stream;
    struct stat status;
    if (fileno(stream) < 0 || fstat(fileno(stream), &status) != 0) {
        return;
    }
    if (S_ISDIR(status.st_mode)) {
        fail(call, input, "cannot read", "it is a directory");
    }
    input->may_wait = !S_ISREG(status.st_mode);
    input->size = input->may_wait ? 0 : (uint64_t)status.st_size;
}

static void start_inflater(Call *call, Input *input) {
    Inflater *inflater = POOL_NEW(input->pool, Inflater);
    if (inflateInit2(&inflater->stream, MAX_WBITS + 16) != Z_OK) {
        call_fail_memory(call);
    }
    input->inflater = inflater;
    input->size = 0;
    char *head = pool_resize(input->pool, NULL, HEAD_SIZE, 1);
    inflater->head_length = read_inflated(call, input, head, HEAD_SIZE);
    inflater->head = head;
}

static void start_recoder(Call *call, Input *input) {
    Recoder *recoder = POOL_NEW(input->pool, Recoder);
    recoder->converter = open_converter(call, input->encoding);
    recoder->unit = encoding_unit(input->encoding);
    input->recoder = recoder;
    input->size = 0;
}

void input_start(Call *call, Input *input) {
    input->started = true;
    if (input->stream) {
        char *head = pool_resize(input->pool, NULL, HEAD_SIZE, 1);
        input->memory_length = read_raw(call, input, head, HEAD_SIZE);
        input->memory = head;
    }
    if (input->memory_length >= 3 && memcmp(input->memory, "\x1F\x8B\x08", 3) == 0) {
        start_inflater(call, input);
    }
    const char **head = input->inflater ? &input->inflater->head : &input->memory;
    size_t *length = input->inflater ? &input->inflater->head_length : &input->memory_length;
    size_t mark = encoding_detect(*head, *length, &input->encoding);
    *head += mark;
    *length -= mark;
    if (input->encoding) {
        start_recoder(call, input);
    }
}

bool input_is_in_place(const Input *input) {
    return !input->inflater && !input->recoder && (!input->stream || input->drained);
}

void input_close(Input *input) {
    if (input->inflater) {
        inflateEnd(&input->inflater->stream);
    }
    if (input->recoder) {
        iconv_close(input->recoder->converter);
    }
    if (input->owns_stream) {
        (void)fclose(input->stream);
    }
}
