const float LONGEST_STREAK = 24.0; // pixels to each side

uniform sampler2D velocity_tex;
uniform float shutter_s;
uniform float osg_DeltaSimulationTime;

// Half of the way, in pixels, that a point with this velocity goes while the shutter is open.
vec2 streak_of(vec2 velocity)
{
    float frames = osg_DeltaSimulationTime > 0.0 ? shutter_s / osg_DeltaSimulationTime : 0.0;
    vec2 streak = 0.5 * frames * velocity;
    return streak * min(LONGEST_STREAK * inversesqrt(dot(streak, streak) + 1e-6), 1.0);
}
