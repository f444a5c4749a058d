/* Drives headless Chromium over a pair of pipes, with no network. A console error or an uncaught
 * exception in the page fails the test. */
#pragma once

/* Skips the test where Chromium is missing. */
void browser_start(void);
void browser_stop(void);

/* Shows a page from the test's scratch folder. */
void browser_open(const char *name);
/* The value of a JavaScript expression, as text. */
const char *browser_value(const char *expression);
/* These act as a user's mouse and keyboard do. */
void browser_point(const char *selector);
void browser_click(const char *selector);
void browser_press(const char *key);
/* Saves NAME.png in the folder $THICKET_SCREENSHOTS, if that is set. */
void browser_screenshot(const char *name);
