#include "inspector/painter.h"

#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace
{

constexpr char vertex_source[] = R"(#version 450
layout(location = 0) uniform vec2 window_size;
layout(location = 0) in vec2 position;
layout(location = 1) in vec2 vertex_uv;
layout(location = 2) in vec4 vertex_tint;
out vec2 uv;
out vec4 tint;

void main()
{
    uv = vertex_uv;
    tint = vertex_tint;
    gl_Position = vec4(vec2(2, -2) * (position / window_size - 0.5), 0, 1);
}
)";

constexpr char fragment_source[] = R"(#version 450
layout(binding = 0) uniform sampler2D picture;
in vec2 uv;
in vec4 tint;
out vec4 colour;

void main()
{
    colour = tint * texture(picture, uv);
}
)";

void attach_shader(GLuint program, GLenum stage, const char *source)
{
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

void add_attribute(GLuint layout, GLuint location, GLint size, GLenum type, size_t offset)
{
    glEnableVertexArrayAttrib(layout, location);
    glVertexArrayAttribFormat(layout, location, size, type, type != GL_FLOAT, GLuint(offset));
    glVertexArrayAttribBinding(layout, location, 0);
}

// Both Dear ImGui and OpenGL carry some integers in pointers.
template <typename Pointer> Pointer carry(uintptr_t value)
{
    return (Pointer)value; // NOLINT(performance-no-int-to-ptr)
}

void clip_to(const ImVec4 &box, const ImDrawData &lists)
{
    const ImVec2 scale = lists.FramebufferScale;
    glScissor(GLint(box.x * scale.x), GLint((lists.DisplaySize.y - box.w) * scale.y),
              GLsizei((box.z - box.x) * scale.x), GLsizei((box.w - box.y) * scale.y));
}

} // namespace

Texture::~Texture()
{
    glDeleteTextures(1, &name);
}

void Texture::upload(int new_width, int new_height, const void *pixels, GLint magnify)
{
    if (new_width != width || new_height != height) {
        width = new_width;
        height = new_height;
        glDeleteTextures(1, &name);
        glCreateTextures(GL_TEXTURE_2D, 1, &name);
        glTextureStorage2D(name, 1, GL_RGBA8, width, height);
        glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTextureParameteri(name, GL_TEXTURE_MAG_FILTER, magnify);
        glTextureParameteri(name, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTextureParameteri(name, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    glTextureSubImage2D(name, 0, 0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

ImTextureID Texture::id() const
{
    return carry<ImTextureID>(name);
}

Painter::Painter() : program(glCreateProgram())
{
    attach_shader(program, GL_VERTEX_SHADER, vertex_source);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
    glLinkProgram(program);

    glCreateBuffers(1, &vertices);
    glCreateBuffers(1, &indices);
    glCreateVertexArrays(1, &layout);
    glVertexArrayVertexBuffer(layout, 0, vertices, 0, sizeof(ImDrawVert));
    glVertexArrayElementBuffer(layout, indices);
    add_attribute(layout, 0, 2, GL_FLOAT, offsetof(ImDrawVert, pos));
    add_attribute(layout, 1, 2, GL_FLOAT, offsetof(ImDrawVert, uv));
    add_attribute(layout, 2, 4, GL_UNSIGNED_BYTE, offsetof(ImDrawVert, col));
    ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
}

Painter::~Painter()
{
    glDeleteVertexArrays(1, &layout);
    glDeleteBuffers(1, &indices);
    glDeleteBuffers(1, &vertices);
    glDeleteProgram(program);
}

void Painter::upload_fonts()
{
    ImFontAtlas &atlas = *ImGui::GetIO().Fonts;
    unsigned char *pixels;
    int width, height;
    atlas.GetTexDataAsRGBA32(&pixels, &width, &height);
    fonts.upload(width, height, pixels, GL_LINEAR);
    atlas.SetTexID(fonts.id());
}

void Painter::set_state(const ImDrawData &lists) const
{
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, GLsizei(lists.DisplaySize.x * lists.FramebufferScale.x),
               GLsizei(lists.DisplaySize.y * lists.FramebufferScale.y));
    for (const GLenum feature :
         { GL_CULL_FACE, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_FRAMEBUFFER_SRGB })
        glDisable(feature);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_BLEND);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glBindSampler(0, 0);
    glBindVertexArray(layout);
    glUseProgram(program);
    glUniform2f(0, lists.DisplaySize.x, lists.DisplaySize.y);
}

void Painter::draw(const ImDrawData &lists) const
{
    constexpr GLenum index_type = sizeof(ImDrawIdx) == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
    set_state(lists);
    for (int i = 0; i < lists.CmdListsCount; i++) {
        const ImDrawList &list = *lists.CmdLists[i];
        glNamedBufferData(vertices, list.VtxBuffer.size_in_bytes(), list.VtxBuffer.Data,
                          GL_STREAM_DRAW);
        glNamedBufferData(indices, list.IdxBuffer.size_in_bytes(), list.IdxBuffer.Data,
                          GL_STREAM_DRAW);
        for (const ImDrawCmd &command : list.CmdBuffer) {
            const ImVec4 &box = command.ClipRect;
            if (box.z <= box.x || box.w <= box.y)
                continue;
            clip_to(box, lists);
            glBindTextureUnit(0, GLuint((uintptr_t)command.GetTexID()));
            glDrawElementsBaseVertex(GL_TRIANGLES, GLsizei(command.ElemCount), index_type,
                                     carry<void *>(command.IdxOffset * sizeof(ImDrawIdx)),
                                     GLint(command.VtxOffset));
        }
    }
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_BLEND);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}
