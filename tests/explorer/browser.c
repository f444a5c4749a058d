/* Speaks the DevTools protocol on Chromium's descriptors 3 and 4: JSON messages that end in NUL. */
#include "browser.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <grp.h>
#include <jansson.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

enum { NOBODY = 65534, COMMANDS = 3, REPLIES = 4 };

static struct {
    pid_t process;
    FILE *commands, *replies;
    const char *session;
    int last_id;
    bool loaded;
    json_t *reply;
} browser;

/* Chromium's sandbox does not serve root, so root hands it to a user without rights. */
static _Noreturn void become_chromium(int commands, int replies, const char *home, int log) {
    commands = fcntl(commands, F_DUPFD_CLOEXEC, REPLIES + 1);
    replies = fcntl(replies, F_DUPFD_CLOEXEC, REPLIES + 1);
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    dup2(commands, COMMANDS);
    dup2(replies, REPLIES);
    if (chdir(home) ||
        (geteuid() == 0 && (setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY)))) {
        _exit(EXIT_FAILURE);
    }
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setenv("HOME", home, true);
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", true);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:", true);
    execlp("chromium", "chromium", "--headless", "--disable-gpu", "--no-first-run",
           "--no-proxy-server", "--disable-background-networking", "--disable-component-update",
           "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=profile",
           "--remote-debugging-pipe", "about:blank", (char *)NULL);
    _exit(EXIT_FAILURE);
}

static void check_event(const char *method, const char *message) {
    bool complaint =
        strcmp(method, "Runtime.exceptionThrown") == 0 ||
        strcmp(method, "Runtime.consoleAPICalled") == 0 ||
        (strcmp(method, "Log.entryAdded") == 0 && strstr(message, "\"level\":\"error\""));
    cr_assert_not(complaint, "%s", message);
    bool remote = strcmp(method, "Network.requestWillBeSent") == 0 &&
                  !strstr(message, "\"url\":\"file:") && !strstr(message, "\"url\":\"data:");
    cr_assert_not(remote, "%s", message);
    browser.loaded |= strcmp(method, "Page.loadEventFired") == 0;
}

/* Reads one message into `reply`, and gives its id, or 0 for an event. */
static int receive(void) {
    char *message = NULL;
    size_t capacity = 0;
    ssize_t length = getdelim(&message, &capacity, '\0', browser.replies);
    test_own(message);
    cr_assert_gt(length, 0, "Chromium ended:\n%s",
                 test_read_file(test_scratch_path("chromium.log"), NULL));
    json_decref(browser.reply);
    browser.reply = json_loads(message, 0, NULL);
    cr_assert(browser.reply && !json_object_get(browser.reply, "error"), "%s", message);
    const char *method = json_string_value(json_object_get(browser.reply, "method"));
    check_event(method ? method : "", message);
    return (int)json_integer_value(json_object_get(browser.reply, "id"));
}

/* Takes over the parameters, which may be NULL. The result lasts until the next call. */
static json_t *call(const char *method, json_t *parameters) {
    json_t *command = json_pack("{s:i, s:s, s:o*, s:s*}", "id", ++browser.last_id, "method", method,
                                "params", parameters, "sessionId", browser.session);
    json_dumpf(command, browser.commands, JSON_COMPACT);
    json_decref(command);
    fputc('\0', browser.commands);
    fflush(browser.commands);
    while (receive() != browser.last_id) {
    }
    return json_object_get(browser.reply, "result");
}

static const char *text_of(const json_t *object, const char *member) {
    const char *text = json_string_value(json_object_get(object, member));
    cr_assert(text, "the reply has no %s", member);
    return test_format("%s", text);
}

static void launch(void) {
    const char *home = test_scratch_path("home");
    cr_assert(chmod(test_scratch_path(""), 0755) == 0 && mkdir(home, 0700) == 0);
    cr_assert(geteuid() != 0 || chown(home, NOBODY, NOBODY) == 0);
    int log = open(test_scratch_path("chromium.log"), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    int commands[2];
    int replies[2];
    cr_assert(pipe2(commands, O_CLOEXEC) == 0 && pipe2(replies, O_CLOEXEC) == 0);
    browser.process = fork();
    if (browser.process == 0) {
        become_chromium(commands[0], replies[1], home, log);
    }
    close(log);
    close(commands[0]);
    close(replies[1]);
    browser.commands = fdopen(commands[1], "w");
    browser.replies = fdopen(replies[0], "r");
}

void browser_start(void) {
    if (test_run("command -v chromium").status != 0) {
        cr_skip_test("Chromium is not installed");
    }
    signal(SIGPIPE, SIG_IGN);
    launch();
    const char *target =
        text_of(call("Target.createTarget", json_pack("{s:s}", "url", "about:blank")), "targetId");
    browser.session = text_of(
        call("Target.attachToTarget", json_pack("{s:s, s:b}", "targetId", target, "flatten", true)),
        "sessionId");
    call("Page.enable", NULL);
    call("Runtime.enable", NULL);
    call("Log.enable", NULL);
    call("Network.enable", NULL);
    call("Emulation.setDeviceMetricsOverride",
         json_pack("{s:i, s:i, s:i, s:b}", "width", 1280, "height", 800, "deviceScaleFactor", 1,
                   "mobile", false));
}

void browser_stop(void) {
    browser_value("'any complaint comes before this reply'");
    browser.session = NULL;
    call("Browser.close", NULL);
    fclose(browser.commands);
    fclose(browser.replies);
    waitpid(browser.process, NULL, 0);
    json_decref(browser.reply);
}

void browser_open(const char *name) {
    const char *path = test_scratch_path(name);
    cr_assert_eq(chmod(path, 0644), 0);
    browser_value("'the earlier page is loaded'");
    browser.loaded = false;
    call("Page.navigate", json_pack("{s:s}", "url", test_format("file://%s", path)));
    while (!browser.loaded) {
        receive();
    }
}

const char *browser_value(const char *expression) {
    json_t *reply = call("Runtime.evaluate",
                         json_pack("{s:s}", "expression", test_format("String(%s)", expression)));
    json_t *result = json_object_get(reply, "result");
    cr_assert_null(json_object_get(reply, "exceptionDetails"), "%s: %s", expression,
                   text_of(result, "description"));
    return text_of(result, "value");
}

static void send_mouse(const char *type, const char *centre) {
    char *rest;
    double x = strtod(centre, &rest);
    double y = strtod(rest + 1, NULL);
    bool moves = strcmp(type, "mouseMoved") == 0;
    call("Input.dispatchMouseEvent",
         json_pack("{s:s, s:f, s:f, s:s, s:i}", "type", type, "x", x, "y", y, "button",
                   moves ? "none" : "left", "clickCount", !moves));
}

static const char *centre_of(const char *selector) {
    return browser_value(
        test_format("(element => {"
                    "element.scrollIntoView({block: 'nearest', inline: 'nearest'});"
                    "const box = element.getBoundingClientRect();"
                    "return [box.x + box.width / 2, box.y + box.height / 2];"
                    "})(document.querySelector('%s'))",
                    selector));
}

void browser_point(const char *selector) {
    send_mouse("mouseMoved", centre_of(selector));
}

void browser_click(const char *selector) {
    const char *centre = centre_of(selector);
    send_mouse("mouseMoved", centre);
    send_mouse("mousePressed", centre);
    send_mouse("mouseReleased", centre);
}

void browser_press(const char *key) {
    call("Input.dispatchKeyEvent", json_pack("{s:s, s:s}", "type", "keyDown", "key", key));
    call("Input.dispatchKeyEvent", json_pack("{s:s, s:s}", "type", "keyUp", "key", key));
}

void browser_screenshot(const char *name) {
    const char *folder = getenv("THICKET_SCREENSHOTS");
    if (folder) {
        test_write_text("screenshot", text_of(call("Page.captureScreenshot", NULL), "data"));
        cr_assert_eq(test_run("base64 -d screenshot > '%s/%s.png'", folder, name).status, 0);
    }
}
