// Runs the generator on given inputs, for `fractile doctor`.
// Needs: grid, threefry.

struct Question {
    counter: vec4u,
    key: vec4u,
}

@group(0) @binding(0) var<storage> questions: array<Question>;
@group(0) @binding(1) var<storage, read_write> answers: array<vec4u>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i < arrayLength(&questions) {
        answers[i] = threefry(questions[i].counter, questions[i].key);
    }
}
