struct Particle {
    vec3 position;
    float age;
    vec3 velocity;
    vec3 launch;
    vec3 color;
};

layout(std430) buffer Fountain {
    float lifetime;
    Particle particles[];
};

layout(local_size_x = 64) in;
uniform float tick;
void main() {
    Particle p = particles[gl_GlobalInvocationID.x];
    p.age += tick;
    if (p.age > lifetime) { p.age -= lifetime; p.position = vec3(0.0); p.velocity = p.launch; }
    if (p.age > 0.0) { p.velocity.y -= 4.0 * tick; p.position += p.velocity * tick; }
    if (p.position.y < 0.0) { p.position.y = 0.0; p.velocity *= vec3(0.8, -0.35, 0.8); }
    particles[gl_GlobalInvocationID.x] = p;
}
