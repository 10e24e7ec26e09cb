/**
 * What follows the jobs: the status file, tmux's badges, reminders, and the file that outlasts a
 * restart. Each works from the jobs alone, so they all agree.
 */
@NullMarked
package belfry.agent.jobs.view;

import org.jspecify.annotations.NullMarked;
