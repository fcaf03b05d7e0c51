#include "gpu/glsl/builtins.h"

#include "gpu/glsl/token.h"

static const struct {
    int version;
    const char *names;
} additions[] = {
    { 110, "abs acos all any asin atan ceil clamp cos cross dFdx dFdy degrees distance dot equal "
           "exp exp2 faceforward floor fract fwidth greaterThan greaterThanEqual inversesqrt "
           "length lessThan lessThanEqual log log2 matrixCompMult max min mix mod noise1 noise2 "
           "noise3 noise4 normalize not notEqual pow radians reflect refract sign sin smoothstep "
           "sqrt step tan" },
    { 120, "outerProduct transpose" },
    { 130, "acosh asinh atanh cosh isinf isnan modf round roundEven sinh tanh texelFetch "
           "texelFetchOffset texture textureGrad textureGradOffset textureLod textureLodOffset "
           "textureOffset textureProj textureProjGrad textureProjGradOffset textureProjLod "
           "textureProjLodOffset textureProjOffset textureSize trunc" },
    { 140, "inverse" },
    { 150, "EmitVertex EndPrimitive determinant" },
    { 330, "floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat" },
    { 400, "EmitStreamVertex EndStreamPrimitive barrier bitCount bitfieldExtract bitfieldInsert "
           "bitfieldReverse findLSB findMSB fma frexp imulExtended interpolateAtCentroid "
           "interpolateAtOffset interpolateAtSample ldexp packDouble2x32 packSnorm4x8 "
           "packUnorm2x16 packUnorm4x8 textureGather textureGatherOffset textureGatherOffsets "
           "textureQueryLod uaddCarry umulExtended unpackDouble2x32 unpackSnorm4x8 "
           "unpackUnorm2x16 unpackUnorm4x8 usubBorrow" },
    { 420, "atomicCounter imageLoad imageStore memoryBarrier packHalf2x16 packSnorm2x16 "
           "unpackHalf2x16 unpackSnorm2x16" },
    { 430, "atomicAdd atomicAnd atomicCompSwap atomicExchange atomicMax atomicMin atomicOr "
           "atomicXor imageSize textureQueryLevels" },
    { 450, "dFdxCoarse dFdxFine dFdyCoarse dFdyFine fwidthCoarse fwidthFine imageSamples "
           "textureSamples" },
};

int builtin_version(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(additions); i++)
        if (word_is_among(name, additions[i].names))
            return additions[i].version;
    return 0;
}
