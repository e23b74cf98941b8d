#include "survey/fleet.h"

#include "survey/grid.h"
#include "survey/slices.h"

#include <math.h>
#include <stdint.h>

enum {
    CREW = 3 * HG_MOST_LANES, /* members of a thread: enough that some fit the shape on the lanes */
    BURST = 64,               /* steps of one member, or of the lanes, at a time */
    CLOCK_WORK = 4096         /* nodes of the tape times steps, between two looks at the clock */
};

static const double SLICE_SECONDS = 0.1;

typedef enum { IDLE, ALONE, WAITING, RIDING, STATIONS } station;

/* A thread during one slice. */
typedef struct {
    hg_fleet *fleet;
    hg_context *context;
    hg_lanes *lanes; /* or NULL */
    hg_member *members[CREW];
    uint64_t at[STATIONS];    /* a bit for each member */
    int seats[HG_MOST_LANES]; /* the member on each lane */
    int riders;
    int room; /* for them */
    int work;
    bool late;
    size_t finished;
    hg_status status;
    char spacer[64]; /* so that no two threads write to one line of the cache */
} crew;

struct hg_fleet {
    hg_context *context;
    const hg_model *model;
    const hg_runs *runs;
    hg_mission mission;
    int threads;
    int crew_size;
    crew *crews;
    hg_member **members;
    station *stations; /* of those, between slices */

    size_t count;
    size_t next; /* the first run that has not begun */
    hg_tally *tally;
    double slice_start;
};

static int first_of(uint64_t bits) {
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int place = 0;
    while ((bits >> place & 1U) == 0) {
        place++;
    }
    return place;
#endif
}

static void move(crew *team, int m, station to) {
    for (int s = 0; s < STATIONS; s++) {
        team->at[s] &= ~(UINT64_C(1) << m);
    }
    team->at[to] |= UINT64_C(1) << m;
}

/* A clock that was set back ends the slice too. */
static void count_work(crew *team, int steps) {
    team->work += steps * (team->fleet->model->tape.count + 1);
    if (team->work > CLOCK_WORK) {
        const double elapsed = hg_seconds() - team->fleet->slice_start;
        team->late = elapsed > SLICE_SECONDS || elapsed < 0.0;
        team->work = 0;
    }
}

/* Notes the outcome of a step. False if that was the run's last. */
static bool goes_on(crew *team, int m, hg_status status, hg_trouble_kind failure) {
    const hg_fleet *const fleet = team->fleet;
    hg_member *const member = team->members[m];
    if (hg_warning_count(team->context) > 0) {
        if (fleet->tally != NULL && !member->warned) {
            hg_tally_add(fleet->tally, HG_DOUBTFUL, member->label,
                         hg_warning_status(team->context, 0), hg_warning_message(team->context, 0));
        }
        member->warned = true;
        hg_drop_warnings(team->context, 0);
    }
    if (status == HG_OK && !member->done) {
        return true;
    }
    if (status != HG_OK) {
        fleet->mission.fail(fleet->mission.user, member);
    }
    if (status != HG_OK && fleet->tally != NULL) {
        hg_tally_add(fleet->tally, failure, member->label, status, hg_error_message(team->context));
    }
    team->finished++;
    move(team, m, IDLE);
    return false;
}

static hg_status step_alone(const hg_fleet *fleet, hg_member *member) {
    hg_flow *const flow = member->flow;
    HG_TRY(hg_flow_step(flow, member->rider.end));
    member->events += (size_t)flow->event_count;
    if (member->events > fleet->runs->max_events) {
        return hg_fail(member->context, HG_MAX_EVENTS,
                       "The %zu events that MaxEvents allows are used up at t = %.12g.",
                       fleet->runs->max_events, flow->t);
    }
    HG_TRY(hg_flow_forecast(flow, member->rider.end));
    return fleet->mission.visit(fleet->mission.user, member);
}

static void walk(crew *team, int m) {
    hg_member *const member = team->members[m];
    for (int i = 0; i < BURST && !team->late; i++) {
        if (team->lanes != NULL && hg_rider_wants_lane(&member->rider)) {
            move(team, m, WAITING);
            return;
        }
        count_work(team, 1);
        if (!goes_on(team, m, step_alone(team->fleet, member), HG_FAILED)) {
            return;
        }
    }
}

/* False if no run is left. */
static bool begin_run(crew *team) {
    hg_fleet *const fleet = team->fleet;
    size_t run = 0;
#ifdef _OPENMP
#pragma omp critical(hg_begin_run)
#endif
    {
        run = fleet->next;
        fleet->next += run < fleet->count;
    }
    if (run == fleet->count) {
        return false;
    }
    const int m = first_of(team->at[IDLE]);
    hg_member *const member = team->members[m];
    *member = (hg_member){
        .run = run,
        .label = run,
        .context = team->context,
        .flow = member->flow,
        .parameters = member->parameters,
        .rider = {.flow = member->flow, .end = INFINITY, .wake = INFINITY, .wake_step = SIZE_MAX},
        .memory = member->memory};
    hg_grid_parameters(fleet->model, &fleet->runs->grid, run, member->parameters);
    move(team, m, ALONE);
    count_work(team, 1);
    (void)goes_on(team, m, fleet->mission.begin(fleet->mission.user, member), HG_REFUSED);
    return true;
}

static void alight(crew *team, int lane, station to) {
    team->lanes->leave(team->lanes, lane);
    move(team, team->seats[lane], to);
    team->seats[lane] = -1;
    team->riders--;
}

static void empty_lanes(crew *team) {
    for (int lane = 0; lane < HG_MOST_LANES; lane++) {
        if (team->seats[lane] >= 0) {
            alight(team, lane, WAITING);
        }
    }
}

/* Returns how many of those waiting have another shape. */
static int board(crew *team, uint64_t waiting) {
    int left = 0;
    for (; waiting != 0 && team->riders < team->room; waiting &= waiting - 1) {
        const int m = first_of(waiting);
        const int lane = team->lanes->board(team->lanes, &team->members[m]->rider);
        if (lane >= 0) {
            team->seats[lane] = m;
            team->riders++;
            move(team, m, RIDING);
        }
        left += lane < 0;
    }
    return left;
}

static void fill_lanes(crew *team) {
    if (board(team, team->at[WAITING]) > 2 * team->riders && team->riders < team->room / 2) {
        const uint64_t others = team->at[WAITING];
        empty_lanes(team);
        (void)board(team, others);
    }
}

/* The step that the lanes have refused is taken alone. */
static void take_back(crew *team, int lane) {
    const int m = team->seats[lane];
    alight(team, lane, ALONE);
    (void)goes_on(team, m, hg_rider_refused(&team->members[m]->rider), HG_FAILED);
}

static void show(crew *team, int lane) {
    const hg_mission *const mission = &team->fleet->mission;
    const int m = team->seats[lane];
    const hg_status status = mission->visit(mission->user, team->members[m]);
    if (goes_on(team, m, status, HG_FAILED)) {
        team->lanes->rearm(team->lanes, lane);
    } else {
        alight(team, lane, IDLE);
    }
}

static void ride(crew *team) {
    do {
        const hg_lane_news news = team->lanes->run(team->lanes, BURST);
        count_work(team, news.steps);
        for (unsigned lanes = news.refused; lanes != 0; lanes &= lanes - 1) {
            take_back(team, first_of(lanes));
        }
        for (unsigned lanes = news.woken; lanes != 0; lanes &= lanes - 1) {
            show(team, first_of(lanes));
        }
    } while (team->riders == team->room && !team->late);
}

/* The lanes run only when they are full, or when nothing else could fill them. */
static hg_status work_slice(hg_context *context, void *arguments) {
    (void)context;
    crew *const team = arguments;
    bool runs_left = true;
    while (!team->late) {
        for (uint64_t alone = team->at[ALONE]; alone != 0; alone &= alone - 1) {
            walk(team, first_of(alone));
        }
        if (team->at[WAITING] != 0) {
            fill_lanes(team);
        }
        if (team->riders < team->room && runs_left && team->at[IDLE] != 0) {
            runs_left = begin_run(team);
        } else if (team->riders == team->room || (team->riders > 0 && team->at[ALONE] == 0)) {
            ride(team);
        } else if (team->at[ALONE] == 0) {
            break;
        }
    }
    empty_lanes(team);
    return HG_OK;
}

static void work(void *user, int thread) {
    crew *const team = &((hg_fleet *)user)->crews[thread];
    team->context = hg_context_new(NULL);
    team->status = HG_MEMORY;
    if (team->context != NULL) {
        for (int m = 0; m < team->fleet->crew_size; m++) {
            team->members[m]->context = team->context;
            hg_flow_move(team->members[m]->flow, team->context);
        }
        team->status = hg_protect(team->context, work_slice, team);
        hg_context_free(team->context);
    }
}

static hg_member *new_member(const hg_fleet *fleet) {
    const hg_mission *const mission = &fleet->mission;
    const hg_flow_options options = {.rel_tol = fleet->runs->rel_tol,
                                     .abs_tol = fleet->runs->abs_tol,
                                     .stiff = true,
                                     .orthonormal = mission->tangent,
                                     .tangent = mission->tangent,
                                     .turnings = mission->turnings};
    hg_member *const member = HG_SCRATCH(fleet->context, hg_member, 1);
    member->parameters = HG_SCRATCH(fleet->context, double, fleet->model->parameter_count);
    member->memory = HG_SCRATCH(fleet->context, char, mission->memory);
    member->flow = hg_flow_new(fleet->context, fleet->model, member->parameters, &options);
    hg_poll(fleet->context);
    return member;
}

hg_fleet *hg_fleet_new(hg_context *context, const hg_model *model, const hg_runs *runs,
                       const hg_mission *mission, size_t most) {
    most = mission->in_order || most == 0 ? 1 : most;
    const int threads = hg_thread_count(runs->grid.threads, most);
    hg_fleet *const fleet = HG_SCRATCH(context, hg_fleet, 1);
    *fleet = (hg_fleet){.context = context,
                        .model = model,
                        .runs = runs,
                        .mission = *mission,
                        .threads = threads,
                        .crews = HG_SCRATCH(context, crew, threads),
                        .members = HG_SCRATCH(context, hg_member *, threads * CREW),
                        .stations = HG_SCRATCH(context, station, threads * CREW)};
    fleet->members[0] = new_member(fleet);
    const size_t share = (most - 1) / (size_t)threads + 1;
    for (int k = 0; k < threads && runs->lanes; k++) {
        fleet->crews[k].lanes = hg_lanes_new(context, fleet->members[0]->flow, share);
    }
    const hg_lanes *const lanes = fleet->crews[0].lanes;
    const size_t size = lanes != NULL ? CREW * (size_t)lanes->count / HG_MOST_LANES : 1;
    fleet->crew_size = (int)(share < size ? share : size);
    for (int m = 1; m < threads * fleet->crew_size; m++) {
        fleet->members[m] = new_member(fleet);
    }
    return fleet;
}

/* The runs in hand go round the threads, so that the last slow ones use them all. */
static void deal(const hg_fleet *fleet) {
    for (int k = 0; k < fleet->threads; k++) {
        crew *const team = &fleet->crews[k];
        *team = (crew){.fleet = (hg_fleet *)fleet,
                       .lanes = team->lanes,
                       .room = team->lanes != NULL ? team->lanes->count : 1};
        for (int lane = 0; lane < HG_MOST_LANES; lane++) {
            team->seats[lane] = -1;
        }
    }
    int dealt = 0;
    for (int s = WAITING; s >= IDLE; s--) {
        for (int m = 0; m < fleet->threads * fleet->crew_size; m++) {
            if (fleet->stations[m] == (station)s) {
                crew *const team = &fleet->crews[dealt % fleet->threads];
                team->members[dealt / fleet->threads] = fleet->members[m];
                move(team, dealt++ / fleet->threads, (station)s);
            }
        }
    }
}

static hg_status gather(const hg_fleet *fleet, size_t *finished) {
    for (int k = 0, place = 0; k < fleet->threads; k++) {
        const crew *const team = &fleet->crews[k];
        if (team->status != HG_OK) {
            return hg_fail(fleet->context, team->status, "A thread has run out of memory.");
        }
        *finished += team->finished;
        for (int m = 0; m < fleet->crew_size; m++, place++) {
            fleet->members[place] = team->members[m];
            fleet->stations[place] = (team->at[IDLE] >> m & 1U) != 0    ? IDLE
                                     : (team->at[ALONE] >> m & 1U) != 0 ? ALONE
                                                                        : WAITING;
        }
    }
    return HG_OK;
}

/* In runs, with the parts of those that know their end. */
static double progress_of(const hg_fleet *fleet, size_t finished) {
    double sum = (double)finished;
    for (int m = 0; m < fleet->threads * fleet->crew_size; m++) {
        const hg_member *const member = fleet->members[m];
        sum += fleet->stations[m] != IDLE ? hg_flow_share(member->flow, member->rider.end) : 0.0;
    }
    return sum;
}

hg_status hg_fleet_run(hg_fleet *fleet, size_t count, hg_tally *tally, size_t before) {
    fleet->count = count;
    fleet->next = 0;
    fleet->tally = tally;
    for (size_t finished = 0; finished < count;) {
        if (tally != NULL) {
            hg_set_progress(fleet->context,
                            progress_of(fleet, before + finished) / (double)tally->points);
        }
        hg_poll(fleet->context);
        deal(fleet);
        fleet->slice_start = hg_seconds();
        const size_t left = count - finished;
        hg_in_parallel(left < (size_t)fleet->threads ? (int)left : fleet->threads, work, fleet);
        HG_TRY(gather(fleet, &finished));
    }
    return HG_OK;
}

hg_status hg_do_runs(hg_context *context, const hg_model *model, const hg_runs *runs,
                     const hg_mission *mission, size_t count) {
    hg_tally *const tally = hg_tally_new(context, count, "run");
    HG_TRY(hg_fleet_run(hg_fleet_new(context, model, runs, mission, count), count, tally, 0));
    return hg_tally_report(context, tally);
}
