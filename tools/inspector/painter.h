// Draws Dear ImGui's lists with OpenGL 4.5.
#pragma once

#include <glad/gl.h>
#include <imgui.h>

// RGBA, 8 bits each.
class Texture
{
  public:
    Texture() = default;
    Texture(const Texture &) = delete;
    Texture &operator=(const Texture &) = delete;
    ~Texture();

    void upload(int new_width, int new_height, const void *pixels, GLint magnify);
    ImTextureID id() const;

  private:
    GLuint name = 0;
    int width = 0, height = 0;
};

class Painter
{
  public:
    Painter();
    Painter(const Painter &) = delete;
    Painter &operator=(const Painter &) = delete;
    ~Painter();

    // Call whenever the fonts change.
    void upload_fonts();

    // To the window. It sets all the GL state that it relies on.
    void draw(const ImDrawData &lists) const;

  private:
    void set_state(const ImDrawData &lists) const;

    GLuint program = 0, layout = 0, vertices = 0, indices = 0;
    Texture fonts;
};
